/* A sieve is the vector half of a filter. Each key has a window, and the sieve passes at least
 * those positions of the text where some key's window begins. */
#ifndef TRAWL_FILTER_SIEVE_H
#define TRAWL_FILTER_SIEVE_H

#include "base/bytes.h"

typedef enum tw_sieve_kind {
    TW_SIEVE_RARE_BYTES,
    TW_SIEVE_SHUFFLE,
    TW_SIEVE_GRAMS,
    TW_SIEVE_KINDS
} tw_sieve_kind;

enum {
    TW_RARE_BYTES = 3,
    TW_RARE_WINDOW = 32,
    TW_SHUFFLE_BUCKETS = 8,
    TW_MAX_SHUFFLE_WIDTH = 8,
    TW_MAX_GRAM_BYTES = 16,
    TW_GRAM_BITS = 3,
    TW_MAX_STRIDE = 8
};

/* One key's rarest bytes. A position passes if (text[offset] | case_bit) == value for each. */
typedef struct tw_rare_sieve {
    uint8_t offsets[TW_RARE_BYTES];
    uint8_t values[TW_RARE_BYTES];
    uint8_t case_bits[TW_RARE_BYTES];
} tw_rare_sieve;

/* How a tier looks a byte up in a table. */
typedef enum tw_lookup_kind {
    TW_LOOKUP_BYTE,       /* table[byte] */
    TW_LOOKUP_SEVEN_BITS, /* table[byte % 128] */
    TW_LOOKUP_NIBBLES     /* table[byte % 16] & table[16 + byte / 16] */
} tw_lookup_kind;

/* Makes the look-up of a byte give these bits too. */
static inline void tw_lookup_allow(uint8_t *table, tw_lookup_kind kind, uint8_t byte,
                                   unsigned bits) {
    if (kind == TW_LOOKUP_NIBBLES) {
        table[byte % 16] |= (uint8_t)bits;
        table[16 + byte / 16] |= (uint8_t)bits;
    } else {
        table[kind == TW_LOOKUP_SEVEN_BITS ? byte % 128 : byte] |= (uint8_t)bits;
    }
}

/* Keys are shared out among buckets. A table gives, for a byte, the buckets that allow it at one
 * place of the window. A position passes if one bucket allows all `width` bytes. */
typedef struct tw_shuffle_sieve {
    unsigned width;
    uint8_t tables[TW_MAX_SHUFFLE_WIDTH][256];
} tw_shuffle_sieve;

/* A window of size + stride - 1 bytes holds `stride` grams, and the text is tested at one position
 * in `stride`. A gram sets three bits of one word, all turned by its place in the window. So one
 * look-up tells which of the `stride` possible window starts pass. */
typedef struct tw_gram_sieve {
    unsigned size, stride;
    unsigned index_shift;
    uint32_t masks[TW_MAX_GRAM_BYTES / 4]; /* for each word of a gram: its bytes, less case bits */
    uint32_t *words;                       /* a power of two, and one more that is empty */
    /* With a table too large for the cache, grams that hold a byte which no key has are turned away
     * without a look-up. The alphabet is a table as for a shuffle, with all bits set or none. */
    bool screens;
    uint8_t alphabet[256];
} tw_gram_sieve;

/* The hash of a gram is the sum of its masked words, each times its factor. The top bits choose the
 * word, and those of the hash times TW_GRAM_MIXER choose the bits. */
static const uint32_t TW_GRAM_FACTORS[] = {0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f};
#define TW_GRAM_MIXER 0x2c1b3c6du
#define TW_GRAM_TURN_SHIFT(bit) (27 - 5 * (bit))

typedef struct tw_sieve {
    tw_sieve_kind kind;
    union {
        tw_rare_sieve rare;
        tw_gram_sieve grams;
        tw_shuffle_sieve shuffle;
    };
} tw_sieve;

#endif
