#include "view/escapes.h"

#include "base/utf8.h"

enum {
    UNIT_ESCAPE_BYTES = 6, /* \u and four digits */
    ESCAPE = 0x1b,
    BELL = 0x07
};

static int unfinished(bool last) {
    return last ? TW_NO_ESCAPE : TW_ESCAPE_CUT_SHORT;
}

/* Reads `prefix` and then `digits` hexadecimal digits. */
static inline int read_hex(const uint8_t *text, size_t size, bool last, const char *prefix,
                           size_t digits, uint32_t *value) {
    size_t start = strlen(prefix);
    *value = 0;
    for (size_t at = 0; at < start + digits; at++) {
        if (at == size)
            return unfinished(last);
        if (at < start ? text[at] != (uint8_t)prefix[at] : !tw_is_hex(text[at]))
            return TW_NO_ESCAPE;
        if (at >= start)
            *value = *value << 4 | tw_hex_value(text[at]);
    }
    return (int)(start + digits);
}

static int unescape_json_units(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    uint32_t code, low = 0;
    int length = read_hex(text, size, last, "\\u", 4, &code);
    if (length <= 0)
        return length;
    if (tw_is_high_surrogate(code)) {
        int more = read_hex(text + length, size - (size_t)length, last, "\\u", 4, &low);
        if (more == TW_ESCAPE_CUT_SHORT)
            return more;
        if (more && tw_is_low_surrogate(low)) {
            code = tw_join_surrogates(code, low);
            length += more;
        }
    }
    if (tw_is_high_surrogate(code) || tw_is_low_surrogate(code)) {
        /* It stands for itself, but as one escape: rewriting half of it would break the JSON. */
        out->size = UNIT_ESCAPE_BYTES;
        memcpy(out->bytes, text, UNIT_ESCAPE_BYTES);
    } else {
        out->size = tw_utf8_encode(code, out->bytes);
    }
    return length;
}

int tw_unescape_json(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    static const uint8_t MEANINGS[256] = {['"'] = '"',  ['\\'] = '\\', ['/'] = '/',  ['b'] = '\b',
                                          ['f'] = '\f', ['n'] = '\n',  ['r'] = '\r', ['t'] = '\t'};
    if (size < 2 || !MEANINGS[text[1]])
        return unescape_json_units(text, size, last, out);
    out->size = 1;
    out->bytes[0] = MEANINGS[text[1]];
    return 2;
}

/* Neither the backslash nor the meaning may be in a hit. To a boundary they are then alike. That
 * leaves the letter of an escape such as \n, which must not begin a hit or stand before one. */
void tw_find_idle_escapes(tw_idle_escapes *idle, const bool matters[256], bool has_one_byte_key) {
    enum {
        ALWAYS = 1,
        BEFORE_NO_HIT = 2
    };
    for (unsigned byte = 0; byte < 256; byte++) {
        tw_unescaped meaning;
        const uint8_t escape[] = {'\\', (uint8_t)byte};
        bool is_idle = tw_unescape_json(escape, sizeof escape, true, &meaning) > 0 &&
                       !matters['\\'] && !matters[meaning.bytes[0]] &&
                       !(has_one_byte_key && matters[byte]);
        idle->letters[byte] = !is_idle ? 0 : meaning.bytes[0] == byte ? ALWAYS : BEFORE_NO_HIT;
        bool may_begin_hit = matters[byte] || byte == '\\';
        idle->next[byte] = may_begin_hit ? ALWAYS : ALWAYS | BEFORE_NO_HIT;
    }
}

int tw_unescape_url(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    uint32_t byte = ' ';
    int length = text[0] == '+' ? 1 : read_hex(text, size, last, "%", 2, &byte);
    out->size = 1;
    out->bytes[0] = (uint8_t)byte;
    return length;
}

static size_t skip_between(const uint8_t *text, size_t size, size_t at, uint8_t low, uint8_t high) {
    while (at < size && text[at] >= low && text[at] <= high)
        at++;
    return at;
}

/* A control string, such as a window's title or a hyperlink, ends with BEL or ESC \. */
static int read_control_string(const uint8_t *text, size_t size, bool last) {
    size_t at = skip_between(text, size, 2, ' ', 0xff);
    if (at == size || (text[at] == ESCAPE && at + 1 == size))
        return unfinished(last);
    if (text[at] == BELL)
        return (int)at + 1;
    return text[at] == ESCAPE && text[at + 1] == '\\' ? (int)at + 2 : TW_NO_ESCAPE;
}

/* The forms are those of ECMA-48: after ESC, or after ESC [ and its parameters, come any
 * intermediate bytes and one final byte. */
int tw_unescape_ansi(const uint8_t *text, size_t size, bool last, tw_unescaped *out) {
    out->size = 0;
    last |= size >= TW_MAX_ESCAPE_BYTES;
    size = TW_MIN(size, TW_MAX_ESCAPE_BYTES);
    if (size < 2)
        return unfinished(last);
    if (text[1] && strchr("]PX^_", text[1]))
        return read_control_string(text, size, last);
    bool has_parameters = text[1] == '[';
    size_t at = has_parameters ? skip_between(text, size, 2, '0', '?') : 1;
    at = skip_between(text, size, at, ' ', '/');
    if (at == size)
        return unfinished(last);
    return text[at] >= (has_parameters ? '@' : '0') && text[at] <= '~' ? (int)at + 1 : TW_NO_ESCAPE;
}
