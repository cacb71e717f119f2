/* Reading and writing UTF-8. Valid means as in RFC 3629: the shortest form, no surrogates, at most
 * U+10FFFF. */
#ifndef TRAWL_BASE_UTF8_H
#define TRAWL_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TW_CODE_END = 0x110000,
    TW_UTF8_MAX_BYTES = 4,
    TW_UTF8_INVALID = 0,
    TW_UTF8_CUT_SHORT = -1
};

static inline bool tw_utf8_is_continuation(uint8_t byte) {
    return (byte & 0xc0) == 0x80;
}

/* Returns the length, 1 to 4, of the character at `text`, and only then sets `code`. Otherwise
 * returns TW_UTF8_INVALID, or TW_UTF8_CUT_SHORT if more bytes could still make it valid. */
static inline int tw_utf8_decode(const uint8_t *text, size_t size, uint32_t *code) {
    if (!size)
        return TW_UTF8_CUT_SHORT;
    uint8_t lead = text[0];
    if (lead < 0x80) {
        *code = lead;
        return 1;
    }
    if (lead < 0xc2 || lead > 0xf4)
        return TW_UTF8_INVALID;
    int length = 2 + (lead >= 0xe0) + (lead >= 0xf0);
    /* The second byte's range rules out overlong forms, surrogates and values that are too high. */
    uint8_t lowest = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
    uint8_t highest = lead == 0xed ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
    uint32_t value = lead & (0x7fu >> length);
    for (int at = 1; at < length; at++) {
        if ((size_t)at == size)
            return TW_UTF8_CUT_SHORT;
        if (text[at] < lowest || text[at] > highest)
            return TW_UTF8_INVALID;
        value = value << 6 | (text[at] & 0x3fu);
        lowest = 0x80;
        highest = 0xbf;
    }
    *code = value;
    return length;
}

/* Writes a character, and returns its length. */
static inline size_t tw_utf8_encode(uint32_t code, uint8_t *out) {
    size_t length = 1u + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t at = length - 1; at > 0; at--, code >>= 6)
        out[at] = (uint8_t)(0x80 | (code & 0x3f));
    out[0] = (uint8_t)(length == 1 ? code : (0xff00u >> length) | code);
    return length;
}

/* UTF-16 writes a character above U+FFFF as a high surrogate and then a low one. */
static inline bool tw_is_high_surrogate(uint32_t unit) {
    return unit >= 0xd800 && unit < 0xdc00;
}

static inline bool tw_is_low_surrogate(uint32_t unit) {
    return unit >= 0xdc00 && unit < 0xe000;
}

static inline uint32_t tw_join_surrogates(uint32_t high, uint32_t low) {
    return 0x10000 + ((high - 0xd800) << 10) + (low - 0xdc00);
}

/* The number of leading bytes that are whole, valid characters. */
size_t tw_utf8_valid_prefix(const uint8_t *text, size_t size);

#endif
