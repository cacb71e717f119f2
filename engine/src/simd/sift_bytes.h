/* The sieves that test every position: rare bytes and shuffle. Overlapping unaligned loads bring
 * the bytes of a window into the same lane. */
#include "simd/sift_common.h"

enum {
    BYTE_STEP = 64, /* positions, one for each bit of a mark */
    RARE = 0        /* as a width: not a shuffle sieve */
};

/* A sieve, in registers. */
typedef struct byte_test {
    lookup_table tables[TW_MAX_SHUFFLE_WIDTH];
    bytes values[TW_RARE_BYTES], case_bits[TW_RARE_BYTES];
    size_t offsets[TW_RARE_BYTES];
} byte_test;

TW_INLINE uint64_t test_lanes(const byte_test *test, unsigned width, const uint8_t *text,
                              size_t first, size_t size) {
    if (width == RARE) {
        bytes unlike = bytes_splat(0);
#pragma GCC unroll 8
        for (size_t at = 0; at < TW_RARE_BYTES; at++)
            unlike |=
                (bytes_load_within(text, first + test->offsets[at], size) | test->case_bits[at]) ^
                test->values[at];
        return bytes_nonzero(unlike) ^ (UINT64_MAX >> (64 - BYTE_LANES));
    }
    bytes buckets = bytes_lookup(test->tables[0], bytes_load_within(text, first, size));
#pragma GCC unroll 8
    for (size_t at = 1; at < width; at++)
        buckets &= bytes_lookup(test->tables[at], bytes_load_within(text, first + at, size));
    return bytes_nonzero(buckets);
}

/* A mark is three words: the position of the step, and a bit for each position in it. */
TW_INLINE uint32_t *mark_byte_step(const byte_test *test, unsigned width, const uint8_t *text,
                                   size_t size, size_t position, uint32_t *mark) {
    uint64_t bits = 0;
#pragma GCC unroll 8
    for (size_t lane = 0; lane < BYTE_STEP; lane += BYTE_LANES)
        bits |= test_lanes(test, width, text, lane, size) << lane;
    mark[0] = (uint32_t)position;
    memcpy(mark + 1, &bits, sizeof bits);
    return mark + 3 * (size_t)(bits != 0);
}

TW_INLINE size_t sift_bytes(const byte_test *test, unsigned width, size_t window,
                            const uint8_t *text, size_t count, size_t size, uint32_t *marks,
                            uint32_t *positions) {
    uint32_t *marks_end = marks;
    size_t at = 0;
    for (size_t limit = unpadded_limit(count, size, BYTE_STEP + window - 1); at < limit;
         at += BYTE_STEP) {
        prefetch_ahead(text + at);
        marks_end = mark_byte_step(test, width, text + at, SIZE_MAX, at, marks_end);
    }
    for (; at < count; at += BYTE_STEP) {
        uint8_t spare[BYTE_STEP + TW_RARE_WINDOW];
        size_t left = TW_MIN(size - at, sizeof spare);
        const uint8_t *end = readable_end(text + at, left, spare, sizeof spare);
        prefetch_ahead(text + at);
        marks_end = mark_byte_step(test, width, end, left, at, marks_end);
    }
    uint32_t *end = positions;
    for (const uint32_t *mark = marks; mark < marks_end; mark += 3)
        end = append_bits(end, mark[0], tw_load64(mark + 1));
    return positions_below(positions, end, count);
}

static size_t sift_rare_bytes(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                              uint32_t *marks, uint32_t *positions) {
    byte_test test;
    size_t window = 1;
#pragma GCC unroll 8
    for (size_t at = 0; at < TW_RARE_BYTES; at++) {
        test.values[at] = bytes_splat(sieve->rare.values[at]);
        test.case_bits[at] = bytes_splat(sieve->rare.case_bits[at]);
        test.offsets[at] = sieve->rare.offsets[at];
        window = TW_MAX(window, test.offsets[at] + 1);
    }
    return sift_bytes(&test, RARE, window, text, count, size, marks, positions);
}

TW_INLINE size_t sift_shuffle_of(unsigned width, const tw_sieve *sieve, const uint8_t *text,
                                 size_t count, size_t size, uint32_t *marks, uint32_t *positions) {
    byte_test test;
#pragma GCC unroll 8
    for (size_t at = 0; at < width; at++)
        test.tables[at] = lookup_table_load(sieve->shuffle.tables[at]);
    return sift_bytes(&test, width, width, text, count, size, marks, positions);
}

static size_t sift_shuffle(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                           uint32_t *marks, uint32_t *positions) {
#define WIDTH(width)                                                                               \
    case width:                                                                                    \
        return sift_shuffle_of(width, sieve, text, count, size, marks, positions)
    switch (sieve->shuffle.width) {
        WIDTH(1);
        WIDTH(2);
        WIDTH(3);
        WIDTH(4);
        WIDTH(5);
        WIDTH(6);
        WIDTH(7);
    default:
        WIDTH(TW_MAX_SHUFFLE_WIDTH);
    }
#undef WIDTH
}
