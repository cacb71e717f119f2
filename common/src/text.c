#include "common/text.h"

#include "character.h"
#include "word.h"

#include <stdio.h>

/* One character as it is written out. The longest is a JSON surrogate pair. */
typedef struct spelling {
    char text[16];
    size_t size;
} spelling;

typedef spelling (*speller)(const uint8_t *bytes, character next);

size_t text_utf8_prefix(const void *data, size_t size) {
    const uint8_t *bytes = data;
    size_t at = 0;
    while (at < size) {
        if (size - at >= sizeof(uint64_t) && !(word_at(bytes + at) & EACH_BYTE(0x80))) {
            at += sizeof(uint64_t);
            continue;
        }
        character next = character_at(bytes + at, size - at);
        if (next.code < 0)
            break;
        at += next.size;
    }
    return at;
}

static spelling spell_as_is(const void *bytes, size_t size) {
    spelling result = {.size = size};
    memcpy(result.text, bytes, size);
    return result;
}

/* The escapes that text and JSON share; NULL for any other character. */
static const char *short_escape(int32_t code) {
    switch (code) {
    case '\\':
        return "\\\\";
    case '\t':
        return "\\t";
    case '\n':
        return "\\n";
    case '\r':
        return "\\r";
    default:
        return NULL;
    }
}

static spelling spell_for_people(const uint8_t *bytes, character next) {
    const char *escape = short_escape(next.code);
    if (escape)
        return spell_as_is(escape, 2);
    if (next.code >= 0 && !character_is_unseen(next.code))
        return spell_as_is(bytes, next.size);
    spelling result;
    int size = next.size == 1
                   ? snprintf(result.text, sizeof result.text, "\\x%02x", bytes[0])
                   : snprintf(result.text, sizeof result.text, "\\u{%04x}", (unsigned)next.code);
    result.size = (size_t)size;
    return result;
}

static spelling spell_for_json(const uint8_t *bytes, character next) {
    const char *escape = next.code == '"' ? "\\\"" : short_escape(next.code);
    if (escape)
        return spell_as_is(escape, 2);
    if (next.code < 0)
        return spell_as_is("\xEF\xBF\xBD", 3);
    if (!character_is_unseen(next.code))
        return spell_as_is(bytes, next.size);
    spelling result;
    unsigned code = (unsigned)next.code;
    int size = code < 0x10000 ? snprintf(result.text, sizeof result.text, "\\u%04x", code)
                              : snprintf(result.text, sizeof result.text, "\\u%04x\\u%04x",
                                         0xD7C0 + (code >> 10), 0xDC00 + (code & 0x3FF));
    result.size = (size_t)size;
    return result;
}

static bool needs_no_escape(uint8_t byte) {
    return byte >= ' ' && byte <= '~' && byte != '\\' && byte != '"';
}

/* Returns whether all of it was UTF-8. */
static bool append_spelled(byte_buffer *out, const uint8_t *bytes, size_t size, speller spell) {
    bool valid = true;
    for (size_t at = 0; at < size;) {
        size_t run = at;
        while (at < size && needs_no_escape(bytes[at]))
            at++;
        byte_buffer_append(out, bytes + run, at - run);
        if (at == size)
            break;
        character next = character_at(bytes + at, size - at);
        spelling spelled = spell(bytes + at, next);
        byte_buffer_append(out, spelled.text, spelled.size);
        valid &= next.code >= 0;
        at += next.size;
    }
    return valid;
}

void text_append_escaped(byte_buffer *out, const void *data, size_t size) {
    append_spelled(out, data, size, spell_for_people);
}

bool text_append_json(byte_buffer *out, const void *data, size_t size) {
    byte_buffer_append_char(out, '"');
    bool valid = append_spelled(out, data, size, spell_for_json);
    byte_buffer_append_char(out, '"');
    return valid;
}

shown_text text_show_bytes(const void *data, size_t size) {
    static const char ellipsis[] = "...";
    const uint8_t *bytes = data;
    shown_text shown;
    size_t used = 0;
    size_t cut = 0; /* the last place between characters where the ellipsis fits */
    for (size_t at = 0; at < size;) {
        character next = character_at(bytes + at, size - at);
        spelling spelled = spell_for_people(bytes + at, next);
        if (used + spelled.size >= sizeof shown.text) {
            memcpy(shown.text + cut, ellipsis, sizeof ellipsis);
            return shown;
        }
        memcpy(shown.text + used, spelled.text, spelled.size);
        used += spelled.size;
        if (used + sizeof ellipsis <= sizeof shown.text)
            cut = used;
        at += next.size;
    }
    shown.text[used] = '\0';
    return shown;
}

shown_text text_show(const char *string) {
    return text_show_bytes(string, string ? strlen(string) : 0);
}
