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
} gram_test;

TW_INLINE words words_splat(uint32_t value) {
    return (words){0} + value;
}

TW_INLINE words words_counting(void) {
    static const uint32_t COUNTING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return words_load(COUNTING);
}

TW_INLINE uint32_t *mark_gram_step(const gram_test *test, const uint8_t *text, words places,
                                   size_t word_count, bool wide, uint32_t *mark) {
    words hash = words_splat(0);
#pragma GCC unroll 4
    for (size_t at = 0; at < word_count; at++)
        hash += (words_load_spaced(text + 4 * at, test->spacing, wide) & test->masks[at]) *
                TW_GRAM_FACTORS[at];
    words found = words_gather(test->table, hash >> test->index_shift);
    words turns = hash * TW_GRAM_MIXER;
    words starts = words_turn_right(found, turns >> TW_GRAM_FIRST_TURN) &
                   words_turn_right(found, turns >> TW_GRAM_SECOND_TURN) & test->starts;
    return mark + words_keep(mark, places | starts, starts);
}

TW_INLINE uint32_t *mark_grams(size_t word_count, bool wide, const tw_gram_sieve *sieve,
                               const uint8_t *text, size_t count, size_t size, uint32_t *mark) {
    const size_t stride = sieve->stride, step = WORD_LANES * stride;
    gram_test test = {.spacing = word_spacing_for(stride),
                      .starts = words_splat((1u << stride) - 1),
                      .index_shift = words_splat(sieve->index_shift),
                      .table = sieve->words};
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
        mark = mark_gram_step(&test, text + at + stride - 1, places, word_count, wide, mark);
    }
    if (at >= count)
        return mark;
    _Alignas(64) uint8_t padded[2 * (SPACED_REACH(true) + 32)];
    copy_padded(padded, text + at, size - at, count - at + reach);
    for (const uint8_t *rest = padded + stride - 1; at < count;
         at += step, rest += step, places += advance)
        mark = mark_gram_step(&test, rest, places, word_count, wide, mark);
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
