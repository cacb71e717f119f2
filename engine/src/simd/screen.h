/* A screen is the first half of a prefilter: a quick test of every position in a text, which all
 * true occurrences pass and few others do. These are its tables, as the kernels read them.
 *
 * A position lies between two bytes, and a screen looks at the bytes before it. The planner splits
 * each key into a head and a tail, just after its rarest part, and the screen looks for the splits.
 * A position that passes is a candidate. */
#ifndef TRAWL_SIMD_SCREEN_H
#define TRAWL_SIMD_SCREEN_H

#include "keys/keys.h"
#include "simd/byte_set.h"

typedef enum tw_screen_kind {
    TW_SCREEN_RARE_BYTES,
    TW_SCREEN_TEDDY,
    TW_SCREEN_CLASSES,
    TW_SCREEN_SHIFT_OR,
    TW_SCREEN_GRAMS,
    TW_SCREEN_KINDS
} tw_screen_kind;

enum {
    TW_MAX_BEHIND = 32, /* bytes that a screen may read before its first position */
    TW_MAX_AHEAD = 128, /* and after its last */
    TW_END_PADDING = 0, /* the byte that it finds right after the text */
    TW_STEP = 64, /* positions to a word of results; a screen may test this many in any case */

    /* A candidate is its position, shifted left, and a tag that names a shape of the verifier. */
    TW_TAG_BITS = 2,
    TW_MAX_SHAPES = 1 << TW_TAG_BITS,

    TW_MAX_RARE_BYTES = 3,
    TW_MAX_TEDDY_WIDTH = 8,
    TW_MAX_TEDDY_GROUPS = 4,
    TW_TEDDY_ENTRIES = 64,
    TW_MAX_CLASSES = 3,
    TW_MAX_TERMS = 14,
    TW_SHIFT_OR_SLOTS = 4,
    TW_TRIGRAMS = 1 << 15,
    TW_MAX_GRAM_BYTES = 16,
    TW_MAX_STRIDE = 8
};

/* Passes where `(byte | case_bit) == value`, for the byte at each distance before the position. */
typedef struct tw_rare_bytes {
    unsigned count;
    bool folds; /* some case bit is set */
    uint8_t distances[TW_MAX_RARE_BYTES], values[TW_MAX_RARE_BYTES], case_bits[TW_MAX_RARE_BYTES];
} tw_rare_bytes;

/* The widths and numbers of groups that have a kernel. */
#define TW_TEDDY_SIZES(X)                                                                          \
    X(2, 1) X(3, 1) X(4, 1) X(5, 1) X(6, 1) X(8, 1) X(3, 2) X(4, 2) X(6, 2) X(8, 2) X(4, 4) X(6, 4)

#define TW_TEDDY_CAN_SPACE(width) ((width) == 4 || (width) == 6) /* its columns 2 apart */

/* Column c is the byte at distance 1 + c * spacing. Its low bits index a table, whose entry has a
 * bit for each of a group's eight buckets that allows the byte there. */
typedef struct tw_teddy {
    unsigned width, groups, spacing;
    uint8_t tables[TW_MAX_TEDDY_GROUPS][TW_MAX_TEDDY_WIDTH][TW_TEDDY_ENTRIES];
} tw_teddy;

/* "The byte at this distance is in this class." Distance 0 is the byte after the position. */
typedef struct tw_term {
    uint8_t class_index, distance;
} tw_term;

typedef struct tw_class {
    tw_byte_set members;
    bool is_ascii;
    bool is_single; /* the members are the bytes with `(byte | case_bit) == value` */
    uint8_t value, case_bit;
} tw_class;

/* Passes where all terms hold. */
typedef struct tw_classes {
    unsigned class_count, term_count;
    tw_class classes[TW_MAX_CLASSES];
    tw_term terms[TW_MAX_TERMS];
} tw_classes;

/* A gram of `size` bytes is looked up at every `stride`-th position. Its hash is the sum of its
 * masked words, each times its factor. The top bits of that choose a word of the table, and those
 * of the hash times TW_GRAM_MIXER choose three bits in it. */
typedef struct tw_grams {
    unsigned size, stride, shift;
    uint32_t masks[TW_MAX_GRAM_BYTES / 4];
} tw_grams;

static const uint32_t TW_GRAM_FACTORS[] = {0x9e3779b1, 0x85ebca6b, 0xc2b2ae35, 0x27d4eb2f};
#define TW_GRAM_MIXER 0x2c1b3c6du
#define TW_GRAM_BITS 3
#define TW_GRAM_ROTATION_SHIFT(bit) (27 - 5 * (bit))

typedef struct tw_screen {
    tw_screen_kind kind;
    unsigned behind, ahead; /* what it reads beyond the positions */
    bool tags;              /* else all its tags are 0 */
    uint32_t *table;        /* for shift-or and grams */
    size_t table_bytes;
    union {
        tw_rare_bytes rare;
        tw_teddy teddy;
        tw_classes classes;
        tw_grams grams;
    };
} tw_screen;

/* The low five bits tell letters apart, and ignore their case. */
static inline unsigned tw_trigram(unsigned first, unsigned second, unsigned third) {
    return (first & 31) << 10 | (second & 31) << 5 | (third & 31);
}

enum {
    /* A block, and some more for keys whose splits lie at different distances from their ends. */
    TW_MAX_POSITIONS = TW_BLOCK_BYTES + 1024,
    TW_TOO_MANY_CANDIDATES = TW_MAX_POSITIONS + 1,
    TW_BITMAP_WORDS = (TW_MAX_POSITIONS + TW_MAX_BEHIND) / 512 * 8 + 24
};

/* What screens work in. Only the two hints must be set, and they change nothing but speed. */
typedef struct tw_screen_room {
    bool rare_bytes_were_dense, teddy_was_dense;
    uint64_t marks[TW_MAX_POSITIONS / TW_STEP + 8]; /* words of results that are not zero */
    uint32_t places[TW_MAX_POSITIONS / TW_STEP +
                    8]; /* the candidate that each word's bit 0 stands for */
    _Alignas(64) uint64_t bitmaps[TW_MAX_CLASSES + 1][TW_BITMAP_WORDS];
    uint32_t candidates[TW_MAX_POSITIONS + 4 * TW_STEP];
} tw_screen_room;

/* Tests `count` positions, of which position 0 lies before text[0]. Leaves the candidates in the
 * room and returns their number, or at least TW_TOO_MANY_CANDIDATES if they do not fit. It may read
 * from text[-behind] up to, but not including, text[max(count, TW_STEP) - 1 + ahead]. */
typedef size_t tw_screen_kernel(const tw_screen *screen, const uint8_t *text, size_t count,
                                tw_screen_room *room);

#endif
