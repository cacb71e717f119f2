#include "plan/encodings.h"

#include "base/utf8.h"

static size_t put_unit(uint32_t unit, bool big_endian, uint8_t *out, size_t at) {
    if (out) {
        out[at + big_endian] = (uint8_t)unit;
        out[at + !big_endian] = (uint8_t)(unit >> 8);
    }
    return at + 2;
}

size_t tw_encode_utf16(const uint8_t *literal, size_t size, bool big_endian, uint8_t *out) {
    size_t written = 0;
    uint32_t code;
    for (int length; (length = tw_utf8_decode(literal, size, &code)) > 0; size -= (size_t)length) {
        literal += length;
        if (code >= 0x10000) {
            written = put_unit(0xd800 + ((code - 0x10000) >> 10), big_endian, out, written);
            code = 0xdc00 + (code & 0x3ff);
        }
        written = put_unit(code, big_endian, out, written);
    }
    return written;
}

/* A character holds six bits. Those at the two ends that also hold bits of a neighbour are left
 * out: the first whole one begins 0, 4 or 2 bits into the literal. */
size_t tw_encode_base64(const uint8_t *literal, size_t size, unsigned alignment, bool for_urls,
                        uint8_t *out) {
    static const char DIGITS[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/-_";
    size_t written = 0;
    bool differs = false;
    for (size_t bit = 4 * alignment % 6; bit + 6 <= 8 * size; bit += 6, written++) {
        size_t byte = bit / 8;
        unsigned pair = (unsigned)literal[byte] << 8 | (byte + 1 < size ? literal[byte + 1] : 0);
        unsigned value = pair >> (10 - bit % 8) & 63;
        differs |= value >= 62;
        if (out)
            out[written] = (uint8_t)DIGITS[value + (for_urls && value >= 62 ? 2 : 0)];
    }
    return for_urls && !differs ? 0 : written;
}
