#include "reader/refang.h"

typedef struct disguise {
    const char *shown; /* in any letter case */
    const char *meant;
} disguise;

static const disguise disguises[] = {
    {"[.]", "."},     {"(.)", "."},   {"{.}", "."},  {"[:]", ":"},     {"[@]", "@"},
    {"[://]", "://"}, {"[dot]", "."}, {"[at]", "@"}, {"hxxp", "http"},
};

/* The one that begins the text, or NULL. */
static const disguise *disguise_at(span text) {
    char first = ascii_lower(text.data[0]);
    if (first != '[' && first != '(' && first != '{' && first != 'h')
        return NULL;
    for (size_t at = 0; at < sizeof disguises / sizeof *disguises; at++)
        if (span_begins_like(text, disguises[at].shown))
            return &disguises[at];
    return NULL;
}

void refang_append(byte_buffer *out, span text) {
    while (text.size) {
        const disguise *found = disguise_at(text);
        if (!found)
            byte_buffer_append_char(out, text.data[0]);
        else
            byte_buffer_append_string(out, span_starts_with(text, "HXXP") ? "HTTP" : found->meant);
        text = span_after(text, found ? strlen(found->shown) : 1);
    }
}

static bool is_in_name(char byte) {
    char lower = ascii_lower(byte);
    return (lower >= 'a' && lower <= 'z') || (byte >= '0' && byte <= '9') || byte & 0x80;
}

bool refang_seems_needed(span text) {
    for (size_t at = 0; at < text.size; at++) {
        const disguise *found = disguise_at(span_after(text, at));
        if (!found)
            continue;
        span rest = span_after(text, at + strlen(found->shown));
        if (found->shown[0] == 'h') {
            rest = span_after(rest, span_begins_like(rest, "s"));
            if (span_starts_with(rest, "://") || span_starts_with(rest, "[:"))
                return true;
        } else if (at > 0 && is_in_name(text.data[at - 1]) && rest.size &&
                   (is_in_name(rest.data[0]) || span_starts_with(rest, "//"))) {
            return true;
        }
    }
    return false;
}

/* With no branch in the loop, the compiler takes it in vectors. Bit 5 is all that tells a small
 * letter from its capital, or { from [. */
bool refang_may_be_needed(span text) {
    const uint8_t *bytes = (const uint8_t *)text.data;
    uint8_t found = 0;
    for (size_t at = 0; at + 3 < text.size; at++) {
        uint8_t first = bytes[at] | 0x20;
        uint8_t second = bytes[at + 1] | 0x20;
        uint8_t third = bytes[at + 2] | 0x20;
        uint8_t fourth = bytes[at + 3] | 0x20;
        found |= first == '{';
        found |= (first == '(') & (second == '.');
        found |= (first == 'h') & (second == 'x') & (third == 'x') & (fourth == 'p');
    }
    return found;
}
