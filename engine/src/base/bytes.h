/* Small operations on bytes and words that the hot paths share. */
#ifndef TRAWL_BASE_BYTES_H
#define TRAWL_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "libtrawl needs a little-endian CPU"
#endif

#ifndef TW_INLINE
#define TW_INLINE static inline __attribute__((always_inline))
#endif
#define TW_LIKELY(condition) __builtin_expect(!!(condition), 1)
#define TW_UNLIKELY(condition) __builtin_expect(!!(condition), 0)
#define TW_MIN(a, b) ((a) < (b) ? (a) : (b))
#define TW_MAX(a, b) ((a) > (b) ? (a) : (b))
#define TW_EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

enum {
    TW_CASE_BIT = 0x20
};

/* a - b, or 0 if b is larger. */
static inline uint64_t tw_less(uint64_t a, uint64_t b) {
    return a > b ? a - b : 0;
}

/* The least n with 2^n >= value. */
static inline unsigned tw_log2_ceiling(uint64_t value) {
    return value <= 1 ? 0 : 64 - (unsigned)__builtin_clzll(value - 1);
}

static inline uint32_t tw_load32(const void *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

static inline uint64_t tw_load64(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
    return word;
}

/* Asks for text that a scan will reach in some 100 ns. The address may lie past the text: a
 * prefetch reads nothing and cannot fault. */
TW_INLINE void tw_prefetch_ahead(const uint8_t *text) {
    __builtin_prefetch((const void *)((uintptr_t)text + 2048));
}

/* A mask for the first `count` bytes of a word, or all 8. */
static inline uint64_t tw_first_bytes(size_t count) {
    return count >= 8 ? UINT64_MAX : (UINT64_C(1) << (8 * count)) - 1;
}

/* Copies fewer than 16 bytes as two pieces that overlap. A call to memcpy would cost a hot loop
 * its registers. */
TW_INLINE void tw_copy_short(uint8_t *out, const uint8_t *bytes, size_t size) {
    if (size >= 8) {
        memcpy(out, bytes, 8);
        memcpy(out + size - 8, bytes + size - 8, 8);
    } else if (size >= 4) {
        memcpy(out, bytes, 4);
        memcpy(out + size - 4, bytes + size - 4, 4);
    } else if (size) {
        out[0] = bytes[0];
        out[size / 2] = bytes[size / 2];
        out[size - 1] = bytes[size - 1];
    }
}

static inline bool tw_is_lower(uint8_t byte) {
    return byte >= 'a' && byte <= 'z';
}

static inline uint8_t tw_lower(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? byte | TW_CASE_BIT : byte;
}

static inline bool tw_is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

/* A space, tab, line feed, vertical tab, form feed or carriage return. */
static inline bool tw_is_space(uint8_t byte) {
    return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

static inline bool tw_is_alphanumeric(uint8_t byte) {
    return tw_is_digit(byte) || tw_is_lower(byte | TW_CASE_BIT);
}

static inline bool tw_is_hex(uint8_t byte) {
    return tw_is_digit(byte) || (uint8_t)((byte | TW_CASE_BIT) - 'a') < 6;
}

/* The value of a hexadecimal digit. Only letters have the bit 0x40. */
static inline unsigned tw_hex_value(uint8_t digit) {
    return (digit & 0xfu) + 9u * (digit >> 6);
}

#endif
