/* The gram sieve. Each lane hashes one gram and gathers its word. The gram at the last of `stride`
 * positions answers for windows that begin at any of them. */
#include "simd/sift_common.h"

/* A mark is one word: the first of those positions, above a bit for each. */
enum {
    GRAM_MARK_SHIFT = TW_MAX_STRIDE
};

/* A sieve, in registers. */
typedef struct gram_test {
    word_spacing spacing;
    words masks[TW_MAX_GRAM_BYTES / 4];
    words starts; /* a bit for each of the `stride` positions */
    words index_shift;
    const uint32_t *table;
    lookup_table alphabet;
    bool screens;
} gram_test;

TW_INLINE words words_splat(uint32_t value) {
    return (words){0} + value;
}

TW_INLINE words words_counting(void) {
    static const uint32_t COUNTING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return words_load(COUNTING);
}

TW_INLINE uint32_t *mark_gram_step(const gram_test *test, size_t word_count, bool wide,
                                   const uint8_t *text, size_t first, size_t size, words places,
                                   uint32_t *mark) {
    words gram[TW_MAX_GRAM_BYTES / 4], hash = words_splat(0), starts = test->starts;
#pragma GCC unroll 4
    for (size_t at = 0; at < word_count; at++) {
        gram[at] = words_load_spaced(text, first + 4 * at, size, test->spacing, wide);
        hash += (gram[at] & test->masks[at]) * TW_GRAM_FACTORS[at];
    }
    if (test->screens) {
        words foreign = words_splat(0);
#pragma GCC unroll 4
        for (size_t at = 0; at < word_count; at++)
            foreign |= ~words_lookup(test->alphabet, gram[at]) & test->masks[at];
        words native = ((foreign | -foreign) >> 31) - 1;
        hash &= native;
        starts &= native;
    }
    words found = words_gather(test->table, hash >> test->index_shift);
    words turns = hash * TW_GRAM_MIXER;
    starts &= words_turn_right(found, turns >> TW_GRAM_FIRST_TURN) &
              words_turn_right(found, turns >> TW_GRAM_SECOND_TURN);
    return mark + words_keep(mark, places | starts, starts);
}

TW_INLINE uint32_t *mark_grams(size_t word_count, bool wide, const tw_gram_sieve *sieve,
                               const uint8_t *text, size_t count, size_t size, uint32_t *mark) {
    const size_t stride = sieve->stride, step = WORD_LANES * stride;
    gram_test test = {.spacing = word_spacing_for(stride),
                      .starts = words_splat((1u << stride) - 1),
                      .index_shift = words_splat(sieve->index_shift),
                      .table = sieve->words,
                      .alphabet = lookup_table_load(sieve->alphabet),
                      .screens = sieve->screens};
#pragma GCC unroll 4
    for (size_t at = 0; at < word_count; at++)
        test.masks[at] = words_splat(sieve->masks[at]);
    words places = words_counting() * (uint32_t)(stride << GRAM_MARK_SHIFT);
    const words advance = words_splat((uint32_t)(step << GRAM_MARK_SHIFT));
    const size_t reach = stride - 1 + 4 * (word_count - 1) + SPACED_REACH(wide);
    size_t at = 0;
    for (size_t limit = unpadded_limit(count, size, reach); at < limit;
         at += step, places += advance) {
        prefetch_ahead(text + at);
        if (wide)
            prefetch_ahead(text + at + 64);
        mark =
            mark_gram_step(&test, word_count, wide, text + at, stride - 1, SIZE_MAX, places, mark);
    }
    if (at >= count)
        return mark;
    uint8_t spare[2 * (SPACED_REACH(true) + TW_MAX_STRIDE + TW_MAX_GRAM_BYTES)];
    const size_t left = TW_MIN(size - at, sizeof spare);
    const uint8_t *end = readable_end(text + at, left, spare, sizeof spare);
    for (size_t first = stride - 1; at < count; at += step, first += step, places += advance)
        mark = mark_gram_step(&test, word_count, wide, end, first, left, places, mark);
    return mark;
}

static size_t sift_grams(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                         uint32_t *marks, uint32_t *positions) {
    const tw_gram_sieve *grams = &sieve->grams;
    const uint32_t *marks_end;
#define WORDS(word_count)                                                                          \
    case word_count:                                                                               \
        marks_end = grams->stride > 4                                                              \
                        ? mark_grams(word_count, true, grams, text, count, size, marks)            \
                        : mark_grams(word_count, false, grams, text, count, size, marks);          \
        break
    switch ((grams->size + 3) / 4) {
        WORDS(1);
        WORDS(2);
        WORDS(3);
    default:
        WORDS(4);
    }
#undef WORDS
    uint32_t *end = positions;
    for (const uint32_t *mark = marks; mark < marks_end; mark++)
        end = append_bits(end, *mark >> GRAM_MARK_SHIFT, *mark & ((1u << GRAM_MARK_SHIFT) - 1));
    return positions_below(positions, end, count);
}
