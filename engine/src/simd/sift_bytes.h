/* The sieves that test every position: rare bytes and shuffle. Overlapping unaligned loads bring
 * the bytes of a window into the same lane. */
#include "simd/sift_common.h"

enum {
    BYTE_STEP = 64, /* positions, one for each bit of a mark */
    RUN_STEPS = 4,
    RUN_BYTES = RUN_STEPS * BYTE_STEP,
    LONG_TEXT = 4 * RUN_BYTES,
    BYTES_PER_BRANCH = 6 * RUN_BYTES, /* any more often, and steps without a branch are faster */
    RARE = 0,                         /* as a width: not a shuffle sieve */
    RAREST = -1                       /* the same, without the last of its bytes */
};

/* Narrow lanes gain nothing from unrolling, and would make a third of a megabyte of code. */
#if BYTE_LANES >= 16
#define UNROLL_WIDE_STEP _Pragma("GCC unroll 4")
#else
#define UNROLL_WIDE_STEP _Pragma("GCC unroll 1")
#endif

/* A sieve, in registers. */
typedef struct byte_test {
    lookup_table tables[TW_MAX_SHUFFLE_WIDTH];
    bytes values[TW_RARE_BYTES], case_bits[TW_RARE_BYTES];
    size_t offsets[TW_RARE_BYTES];
} byte_test;

/* The lanes that pass are not zero. */
TW_INLINE bytes test_lanes(const byte_test *test, int width, const uint8_t *text, size_t first,
                           size_t size) {
    if (width <= RARE) {
        bytes unlike = bytes_splat(0);
#pragma GCC unroll 8
        for (int at = 0; at < TW_RARE_BYTES + width; at++)
            unlike |=
                (bytes_load_within(text, first + test->offsets[at], size) | test->case_bits[at]) ^
                test->values[at];
        return bytes_not(unlike);
    }
    bytes buckets = bytes_lookup(test->tables[0], bytes_load_within(text, first, size));
#pragma GCC unroll 8
    for (size_t at = 1; at < (size_t)width; at++)
        buckets &= bytes_lookup(test->tables[at], bytes_load_within(text, first + at, size));
    return buckets;
}

TW_INLINE uint64_t test_step(const byte_test *test, int width, const uint8_t *text, size_t size) {
    uint64_t bits = 0;
    UNROLL_WIDE_STEP
    for (size_t lane = 0; lane < BYTE_STEP; lane += BYTE_LANES)
        bits |= bytes_nonzero(test_lanes(test, width, text, lane, size)) << lane;
    return bits;
}

TW_INLINE uint64_t bits_of_step(const bytes *lanes) {
    uint64_t bits = 0;
    UNROLL_WIDE_STEP
    for (size_t lane = 0; lane < BYTE_STEP; lane += BYTE_LANES)
        bits |= bytes_nonzero(lanes[lane / BYTE_LANES]) << lane;
    return bits;
}

/* A mark is three words: the position of a step, and a bit for each position in it. */
TW_INLINE uint32_t *add_mark(uint32_t *mark, size_t position, uint64_t bits) {
    mark[0] = (uint32_t)position;
    memcpy(mark + 1, &bits, sizeof bits);
    return mark + 3 * (size_t)(bits != 0);
}

/* When little passes, a scan waits for memory, and the fewer instructions it spends on a cache line
 * the more lines are under way. So a run of steps has one branch, and rare bytes get a first look
 * at only two. Returns whether it took the branch. */
TW_INLINE bool mark_run(const byte_test *test, int width, const uint8_t *text, size_t at,
                        uint32_t **mark) {
    bytes lanes[RUN_BYTES / BYTE_LANES], any = bytes_splat(0);
#pragma GCC unroll 4
    for (size_t step = 0; step < RUN_BYTES; step += BYTE_STEP) {
        prefetch_ahead(text + at + step);
        UNROLL_WIDE_STEP
        for (size_t lane = step; lane < step + BYTE_STEP; lane += BYTE_LANES)
            any |= lanes[lane / BYTE_LANES] =
                test_lanes(test, width == RARE ? RAREST : width, text + at, lane, SIZE_MAX);
    }
    if (!bytes_nonzero(any))
        return false;
#pragma GCC unroll 4
    for (size_t step = 0; step < RUN_BYTES; step += BYTE_STEP)
        *mark = add_mark(*mark, at + step,
                         width == RARE ? test_step(test, RARE, text + at + step, SIZE_MAX)
                                       : bits_of_step(lanes + step / BYTE_LANES));
    return true;
}

TW_INLINE size_t sift_bytes(const byte_test *test, int width, size_t window, const uint8_t *text,
                            size_t count, size_t size, uint32_t *marks, uint32_t *positions) {
    const size_t limit = unpadded_limit(count, size, BYTE_STEP + window - 1);
    uint32_t *marks_end = marks;
    size_t at = 0;
    if (limit >= LONG_TEXT) {
        /* A short first step, so that one load of each later step stays within a cache line. */
        at = -(uintptr_t)(text + (width == RARE ? test->offsets[0] : 0)) % BYTE_STEP;
        uint64_t bits = test_step(test, width, text, SIZE_MAX);
        marks_end = add_mark(marks_end, 0, bits & ((UINT64_C(1) << at) - 1));
        for (size_t taken = 0;
             at + RUN_BYTES - BYTE_STEP < limit && taken <= 2 + at / BYTES_PER_BRANCH;
             at += RUN_BYTES)
            taken += mark_run(test, width, text, at, &marks_end);
    }
    for (; at < limit; at += BYTE_STEP) {
        prefetch_ahead(text + at);
        marks_end = add_mark(marks_end, at, test_step(test, width, text + at, SIZE_MAX));
    }
    if (at < count && limit && count + window <= size + 1) {
        /* The last step overlaps the one before it. */
        size_t last = size + 1 - window - BYTE_STEP;
        prefetch_ahead(text + at);
        marks_end =
            add_mark(marks_end, at, test_step(test, width, text + last, SIZE_MAX) >> (at - last));
        at = count;
    }
    for (; at < count; at += BYTE_STEP) {
        uint8_t spare[BYTE_STEP + TW_RARE_WINDOW];
        size_t left = TW_MIN(size - at, sizeof spare);
        const uint8_t *end = readable_end(text + at, left, spare, sizeof spare);
        prefetch_ahead(text + at);
        marks_end = add_mark(marks_end, at, test_step(test, width, end, left));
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

TW_INLINE size_t sift_shuffle_of(int width, const tw_sieve *sieve, const uint8_t *text,
                                 size_t count, size_t size, uint32_t *marks, uint32_t *positions) {
    byte_test test;
#pragma GCC unroll 8
    for (size_t at = 0; at < (size_t)width; at++)
        test.tables[at] = lookup_table_load(sieve->shuffle.tables[at]);
    return sift_bytes(&test, width, (size_t)width, text, count, size, marks, positions);
}

static size_t sift_shuffle(const tw_sieve *sieve, const uint8_t *text, size_t count, size_t size,
                           uint32_t *marks, uint32_t *positions) {
#define WIDTH(width)                                                                               \
    case width:                                                                                    \
        return sift_shuffle_of(width, sieve, text, count, size, marks, positions)
    switch ((int)sieve->shuffle.width) {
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
