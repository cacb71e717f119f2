/* Eight bytes at a time. A test leaves a flag, the top bit, in each byte that it finds. */
#ifndef COMMON_WORD_H
#define COMMON_WORD_H

#include <stdint.h>
#include <string.h>

#define EACH_BYTE(value) (UINT64_C(0x0101010101010101) * (value))

/* The first byte is the lowest. */
static inline uint64_t word_at(const void *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static inline size_t bytes_before_flag(uint64_t flags) {
    return flags ? (size_t)__builtin_ctzll(flags) / 8 : sizeof flags;
}

#endif
