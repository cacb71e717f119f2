#include "reader/span.h"

#include "character.h"
#include "word.h"

bool span_agrees(span left, span right) {
    if (left.size != right.size)
        return false;
    for (size_t at = 0; at < left.size; at++)
        if (ascii_lower(left.data[at]) != ascii_lower(right.data[at]))
            return false;
    return true;
}

static bool is_space(int32_t code) {
    if (code < NO_BREAK_SPACE)
        return code == ' ' || code == '\t';
    return code == ZERO_WIDTH_SPACE || code == BYTE_ORDER_MARK ||
           utf8proc_category(code) == UTF8PROC_CATEGORY_ZS;
}

static span skip_spaces(span text) {
    while (text.size) {
        character first = character_at(text.data, text.size);
        if (!is_space(first.code))
            break;
        text = span_after(text, first.size);
    }
    return text;
}

span span_trim(span text) {
    text = skip_spaces(text);
    while (text.size) {
        size_t start = text.size - 1;
        while (start > 0 && text.size - start < 4 && (text.data[start] & 0xC0) == 0x80)
            start--;
        character last = character_at(text.data + start, text.size - start);
        if (start + last.size != text.size || !is_space(last.code))
            break;
        text.size = start;
    }
    return text;
}

span span_first_line(span text) {
    size_t at = 0;
    while (at < text.size) {
        if (text.size - at >= sizeof(uint64_t)) {
            /* The lowest flag marks the first byte that is not above CR. */
            uint64_t word = word_at(text.data + at);
            uint64_t flags = (word - EACH_BYTE('\r' + 1)) & ~word & EACH_BYTE(0x80);
            at += bytes_before_flag(flags);
            if (!flags)
                continue;
        }
        if (is_line_end(text.data[at]))
            break;
        at++;
    }
    return span_first(text, at);
}

span span_take_line(span *text) {
    span line = span_first_line(*text);
    *text = span_after(*text, line.size);
    *text = span_after(*text, span_line_end_size(*text));
    return span_skip_mark(line);
}

span span_take_word(span *text) {
    span rest = skip_spaces(*text);
    size_t size = 0;
    while (size < rest.size) {
        character next = character_at(rest.data + size, rest.size - size);
        if (is_space(next.code))
            break;
        size += next.size;
    }
    *text = skip_spaces(span_after(rest, size));
    return span_first(rest, size);
}

uint64_t span_count_line_ends(span text) {
    for (uint64_t count = 0;; count++) {
        text = span_after(text, span_first_line(text).size);
        if (!text.size)
            return count;
        text = span_after(text, span_line_end_size(text));
    }
}
