/* The gram sieve. The gram at the last of `stride` positions answers for windows that begin at any
 * of them. A batch of grams is hashed in vectors, looked up one by one, and tested in vectors:
 * plain loads measured faster than gather instructions, and keep more cache misses under way. Each
 * stage is a pass of its own, since the CPU overlaps short chains of instructions best. */
#include "simd/sift_common.h"

enum {
    GRAM_BATCH = 256,
    FETCH_GROUP = 8,
    GRAM_MARK_SHIFT = TW_MAX_STRIDE /* a mark is the first position, above a bit for each */
};

/* What hashing needs of a sieve, in registers. */
typedef struct gram_hasher {
    word_spacing spacing;
    words masks[TW_MAX_GRAM_BYTES / 4];
    words index_shift, empty_index;
    lookup_table alphabet;
    bool screens;
} gram_hasher;

typedef struct gram_batch {
    _Alignas(64) uint32_t cells[GRAM_BATCH]; /* an index into the table, and then the word there */
    uint32_t turns[GRAM_BATCH];
} gram_batch;

TW_INLINE words words_splat(uint32_t value) {
    return (words){0} + value;
}

TW_INLINE words words_load(const uint32_t *values) {
    words lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

TW_INLINE void words_store(uint32_t *values, words lanes) {
    memcpy(values, &lanes, sizeof lanes);
}

TW_INLINE words words_counting(void) {
    static const uint32_t COUNTING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return words_load(COUNTING);
}

TW_INLINE void hash_lanes(const gram_hasher *hasher, size_t word_count, bool wide,
                          const uint8_t *text, size_t first, size_t size, gram_batch *batch,
                          size_t slot) {
    words gram[TW_MAX_GRAM_BYTES / 4], hash = words_splat(0);
#pragma GCC unroll 4
    for (size_t at = 0; at < word_count; at++) {
        gram[at] = words_load_spaced(text, first + 4 * at, size, hasher->spacing, wide);
        hash += (gram[at] & hasher->masks[at]) * TW_GRAM_FACTORS[at];
    }
    words index = hash >> hasher->index_shift;
    if (hasher->screens) {
        words foreign = words_splat(0);
#pragma GCC unroll 4
        for (size_t at = 0; at < word_count; at++)
            foreign |= ~words_lookup(hasher->alphabet, gram[at]) & hasher->masks[at];
        words native = ((foreign | -foreign) >> 31) - 1;
        index = (index & native) | (hasher->empty_index & ~native);
    }
    words_store(batch->cells + slot, index);
    words_store(batch->turns + slot, hash * TW_GRAM_MIXER);
}

/* Hashes the grams for `count` positions, and returns how many that made. */
TW_INLINE size_t hash_grams(size_t word_count, bool wide, const tw_gram_sieve *sieve,
                            const uint8_t *text, size_t count, size_t size, gram_batch *batch) {
    const size_t stride = sieve->stride, step = WORD_LANES * stride;
    gram_hasher hasher = {.spacing = word_spacing_for(stride),
                          .index_shift = words_splat(sieve->index_shift),
                          .empty_index = words_splat(UINT32_C(1) << (32 - sieve->index_shift)),
                          .alphabet = lookup_table_load(sieve->alphabet),
                          .screens = sieve->screens};
#pragma GCC unroll 4
    for (size_t at = 0; at < word_count; at++)
        hasher.masks[at] = words_splat(sieve->masks[at]);
    const size_t reach = stride - 1 + 4 * (word_count - 1) + SPACED_REACH(wide);
    size_t at = 0, slot = 0;
    for (size_t limit = unpadded_limit(count, size, reach); at < limit;
         at += step, slot += WORD_LANES) {
        prefetch_ahead(text + at);
        if (wide && WORD_LANES * TW_MAX_STRIDE > 64)
            prefetch_ahead(text + at + 64);
        hash_lanes(&hasher, word_count, wide, text + at, stride - 1, SIZE_MAX, batch, slot);
    }
    if (at >= count)
        return slot;
    uint8_t spare[(2 * (SPACED_REACH(true) + TW_MAX_STRIDE + TW_MAX_GRAM_BYTES) + 15) / 16 * 16];
    const size_t left = TW_MIN(size - at, sizeof spare);
    const uint8_t *end = readable_end(text + at, left, spare, sizeof spare);
    for (size_t first = stride - 1; at < count; at += step, first += step, slot += WORD_LANES)
        hash_lanes(&hasher, word_count, wide, end, first, left, batch, slot);
    return slot;
}

TW_INLINE size_t hash_batch(const tw_gram_sieve *sieve, const uint8_t *text, size_t count,
                            size_t size, gram_batch *batch) {
#define WORDS(word_count)                                                                          \
    case word_count:                                                                               \
        return sieve->stride > 4 ? hash_grams(word_count, true, sieve, text, count, size, batch)   \
                                 : hash_grams(word_count, false, sieve, text, count, size, batch)
    switch ((sieve->size + 3) / 4) {
        WORDS(1);
        WORDS(2);
        WORDS(3);
    default:
        WORDS(4);
    }
#undef WORDS
}

#ifndef WORDS_FETCH
TW_INLINE void fetch_in_place(const uint32_t *table, uint32_t *cells, size_t count) {
    for (size_t at = count; WORD_LANES % FETCH_GROUP && at % FETCH_GROUP; at++)
        cells[at] = 0;
    for (uint32_t *group = cells; group < cells + count; group += FETCH_GROUP) {
#pragma GCC unroll 8
        for (size_t at = 0; at < FETCH_GROUP; at++) {
            uint32_t word = table[group[at]];
            __asm__("" : "+r"(word)); /* or the compiler makes a slower vector of them */
            group[at] = word;
        }
    }
}
#endif

/* Replaces each gram's turns by a bit for each window start that it passes. */
TW_INLINE void test_batch(const tw_gram_sieve *sieve, gram_batch *batch, size_t count) {
    const uint32_t *table = sieve->words;
    const words all_starts = words_splat((1u << sieve->stride) - 1);
#ifndef WORDS_FETCH
    fetch_in_place(table, batch->cells, count);
#define WORDS_FETCH(table, cells) words_load(cells)
#endif
    for (size_t slot = 0; slot < count; slot += WORD_LANES) {
        words found = WORDS_FETCH(table, batch->cells + slot);
        words turns = words_load(batch->turns + slot), starts = all_starts;
#pragma GCC unroll 4
        for (unsigned bit = 0; bit < TW_GRAM_BITS; bit++)
            starts &= words_turn_right(found, turns >> TW_GRAM_TURN_SHIFT(bit));
        words_store(batch->turns + slot, starts);
    }
}

static size_t sift_grams(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                         uint32_t *marks, uint32_t *positions) {
    const tw_gram_sieve *grams = &sieve->grams;
    const size_t stride = grams->stride, span = GRAM_BATCH * stride;
    const words advance = words_splat((uint32_t)(WORD_LANES * stride << GRAM_MARK_SHIFT));
    words places = words_counting() * (uint32_t)(stride << GRAM_MARK_SHIFT);
    uint32_t *marks_end = marks;
    for (size_t at = 0; at < count; at += span) {
        gram_batch batch;
        size_t hashed = hash_batch(grams, text + at, TW_MIN(count - at, span), size - at, &batch);
        test_batch(grams, &batch, hashed);
        for (size_t slot = 0; slot < hashed; slot += WORD_LANES, places += advance) {
            words starts = words_load(batch.turns + slot);
            marks_end += words_keep(marks_end, places | starts, starts);
        }
    }
    uint32_t *end = positions;
    for (const uint32_t *mark = marks; mark < marks_end; mark++)
        end = append_bits(end, *mark >> GRAM_MARK_SHIFT, *mark & ((1u << GRAM_MARK_SHIFT) - 1));
    return positions_below(positions, end, count);
}
