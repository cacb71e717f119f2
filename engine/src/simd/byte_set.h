/* Sets of bytes, in the forms that vectors can look bytes up in. */
#ifndef TRAWL_SIMD_BYTE_SET_H
#define TRAWL_SIMD_BYTE_SET_H

#include "base/bytes.h"

/* Any set of bytes, exactly. Starts zeroed. The low four bits of a byte choose a row, its top bit
 * one of two tables, and the three bits between them a bit of that row. */
typedef struct tw_byte_set {
    uint8_t rows[2][16];
} tw_byte_set;

static inline void tw_byte_set_add(tw_byte_set *set, uint8_t byte) {
    set->rows[byte >> 7][byte & 15] |= (uint8_t)(1u << (byte >> 4 & 7));
}

static inline bool tw_byte_set_has(const tw_byte_set *set, uint8_t byte) {
    return set->rows[byte >> 7][byte & 15] >> (byte >> 4 & 7) & 1;
}

enum {
    TW_TRIPLE_BYTES = 3,
    TW_TRIPLE_BUCKETS = 8
};

/* Sequences of three bytes, roughly. Starts zeroed. A bucket holds each sequence whose six halves
 * of bytes were all allowed in their places, so unlike sequences belong in different buckets. */
typedef struct tw_triples {
    uint8_t low[TW_TRIPLE_BYTES][16], high[TW_TRIPLE_BYTES][16];
} tw_triples;

#endif
