#define _GNU_SOURCE
#include "json/outline.h"

#include "text/boundary.h"

enum {
    MAX_GLANCE_BYTES =
        64 /* of a match that is judged without parsing, and of the text on each side */
};

void tw_outline_reset(tw_outline *outline) {
    outline->wanted = outline->retry_end = outline->known_record = 0;
    outline->first = outline->count = 0;
    outline->after_text = outline->failed = false;
    tw_json_begin_record(outline, 0);
}

/* The last offset, above `low` and below `high`, at which a record is sure to begin; or 0. */
static uint64_t last_record_between(const tw_window *input, uint64_t low, uint64_t high) {
    if (high < low + 4)
        return 0;
    const uint8_t *text = tw_window_at(input, low), *first = text + 2;
    const uint8_t *end = tw_window_at(input, high - 1);
    while ((end = memrchr(first, '\n', (size_t)(end - first)))) {
        uint8_t before = end[-1] == '\r' ? end[-2] : end[-1];
        if ((end[1] == '{' || end[1] == '[') && (before == '}' || before == ']'))
            return low + (uint64_t)(end + 1 - text);
    }
    return 0;
}

/* Leaves out the records that end before the byte before `offset`. */
static void skip_towards(tw_outline *outline, const tw_window *input, uint64_t offset) {
    uint64_t record = last_record_between(input, outline->position, offset);
    if (record)
        tw_json_begin_record(outline, record);
}

uint64_t tw_outline_decidable(tw_outline *outline, const tw_window *input, uint64_t from,
                              uint64_t limit) {
    if (input->last)
        return limit;
    uint64_t low = TW_MAX(TW_MAX(outline->position, outline->known_record), from);
    uint64_t record = last_record_between(input, low, limit);
    if (record)
        return outline->known_record = record;
    skip_towards(outline, input, from);
    tw_json_parse(outline, input, limit);
    return TW_MIN(outline->decided, limit);
}

enum {
    BREAK = 1,
    NO_NUMBER = 2,
    NO_STRING = 4, /* it can stand outside one */
    SYNTAX = NO_STRING | NO_NUMBER
};

/* 0 for a byte that JSON has only in strings. */
/* clang-format off */
static const uint8_t CLASSES[256] = {
    ['"'] = BREAK, ['\n'] = BREAK,
    ['0'] = NO_STRING, NO_STRING, NO_STRING, NO_STRING, NO_STRING,
    ['5'] = NO_STRING, NO_STRING, NO_STRING, NO_STRING, NO_STRING,
    ['.'] = NO_STRING, ['-'] = NO_STRING, ['+'] = NO_STRING,
    ['{'] = SYNTAX, ['}'] = SYNTAX, ['['] = SYNTAX, [']'] = SYNTAX, [':'] = SYNTAX,
    [','] = SYNTAX, [' '] = SYNTAX, ['\t'] = SYNTAX, ['\r'] = SYNTAX,
    ['a'] = SYNTAX, ['e'] = SYNTAX, ['f'] = SYNTAX, ['l'] = SYNTAX, ['n'] = SYNTAX,
    ['r'] = SYNTAX, ['s'] = SYNTAX, ['t'] = SYNTAX, ['u'] = SYNTAX, ['E'] = SYNTAX};
/* clang-format on */

/* Whether the two bytes, both letters, stand side by side in true, false or null. */
static bool is_in_keyword(const uint8_t *pair) {
    static const char KEYWORDS[] = "true false null";
    for (size_t at = 0; at + 2 < sizeof KEYWORDS; at++)
        if (memcmp(pair, KEYWORDS + at, 2) == 0)
            return true;
    return false;
}

/* Whether a byte that JSON has only in strings comes before any quote, among `count` bytes from
 * `text` on by steps of 1 or -1. */
static inline bool leads_to_content(const uint8_t *text, ptrdiff_t step, size_t count) {
    for (ptrdiff_t at = 0; count && CLASSES[text[at]] != BREAK; at += step, count--)
        if (!CLASSES[text[at]])
            return true;
    return false;
}

/* Whether the span is sure to lie within one string, number or line of text. It must have no quote
 * or line feed. Then it is enough that it could be nothing but a number, or that something which
 * JSON has only in strings is in it or near it. */
static bool is_plainly_content(const tw_window *input, uint64_t start, uint64_t end) {
    const uint64_t lowest = TW_MAX(input->start, TW_BYTE_ORDER_MARK_BYTES);
    const size_t size = end - start;
    if (start <= lowest || size > MAX_GLANCE_BYTES)
        return false;
    const uint8_t *text = tw_window_at(input, start);
    unsigned some = 0, all = NO_STRING;
    for (size_t at = 0; at < size; at++) {
        some |= CLASSES[text[at]];
        all &= CLASSES[text[at]];
    }
    if (some & BREAK)
        return false;
    if (!all || !(some & NO_NUMBER) ||
        leads_to_content(text + size, 1, TW_MIN(input->end - end, MAX_GLANCE_BYTES)) ||
        leads_to_content(text - 1, -1, TW_MIN(start - lowest, MAX_GLANCE_BYTES)))
        return true;
    for (size_t at = 0; at + 1 < size; at++)
        if (tw_is_lower(text[at]) && tw_is_lower(text[at + 1]) && !is_in_keyword(text + at))
            return true;
    return false;
}

bool tw_outline_admits(tw_outline *outline, const tw_window *input, uint64_t start, uint64_t end,
                       bool quickly) {
    if (end > outline->decided) {
        if (quickly && is_plainly_content(input, start, end))
            return true;
        skip_towards(outline, input, end);
        tw_json_parse(outline, input, end);
        assert(outline->decided >= end || outline->failed);
    }
    const tw_json_token *token = tw_outline_token(outline, end);
    return token && (token->kind == TW_JSON_TEXT || token->start <= start);
}

const tw_json_token *tw_outline_token(const tw_outline *outline, uint64_t end) {
    size_t low = outline->first, high = outline->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (outline->tokens[middle].end < end)
            low = middle + 1;
        else
            high = middle;
    }
    return low < outline->count && outline->tokens[low].start < end ? &outline->tokens[low] : NULL;
}
