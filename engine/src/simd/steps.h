/* The loop of the two screens that test a vector of positions at a time: rare bytes and Teddy.
 *
 * Plainly, each step turns 64 positions into a word of results. But these screens are so cheap that
 * making the word takes as long as the test, and nearly every word is zero. So a first pass only
 * asks of each group of steps whether anything passed, and a second makes the words of those
 * groups. Where candidates are common that would do the work twice, and the first pass is left out.
 */

enum {
    GROUP_POSITIONS = 2 * TW_STEP,
    ALIGNED_FROM = 1024 /* positions; with fewer, aligning the loads saves less than it costs */
};

typedef struct vector_test {
    bytes (*lanes)(const void *tables, const uint8_t *text, size_t lane); /* always inlined */
    const void *tables;
    bool passes_on_zero;
    size_t distance; /* of one of its loads */
} vector_test;

TW_INLINE uint64_t test_step(vector_test test, const uint8_t *text) {
    uint64_t zeros = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < TW_STEP; lane += BYTE_LANES)
        zeros |= bytes_zero(test.lanes(test.tables, text, lane)) << lane;
    return test.passes_on_zero ? zeros : ~zeros;
}

TW_INLINE bool any_in_group(vector_test test, const uint8_t *text) {
    bytes all = test.lanes(test.tables, text, 0);
    UNROLL_LANES
    for (size_t lane = BYTE_LANES; lane < GROUP_POSITIONS; lane += BYTE_LANES) {
        const bytes next = test.lanes(test.tables, text, lane);
        if (test.passes_on_zero)
            all = bytes_either_zero(all, next);
        else
            all |= next;
        BYTES_SETTLE(all);
    }
    return test.passes_on_zero ? bytes_zero(all) : bytes_nonzero(all);
}

/* Adds the marks of the positions from `at` to before `end`. A last short step overlaps others, so
 * that nothing past the text is read. */
TW_INLINE size_t mark_stretch(vector_test test, const uint8_t *text, size_t at, size_t end,
                              size_t marks, tw_screen_room *room) {
    for (; at + TW_STEP <= end; at += TW_STEP) {
        tw_prefetch_ahead(text + at);
        marks = add_mark(room, marks, at, test_step(test, text + at));
    }
    if (at < end) {
        const size_t from = tw_less(end, TW_STEP);
        const uint64_t bits = test_step(test, text + from) >> (at - from);
        marks = add_mark(room, marks, at, bits & low_bits(end - at));
    }
    return marks;
}

/* A bit for each of up to 64 groups in which anything passes; bit 0 is for the last. The answers
 * stay in a register. Appending them to a list took half as long again, since the CPU then holds
 * loads back until it knows where each store goes. */
TW_INLINE uint64_t test_groups(vector_test test, const uint8_t *text, size_t group_count) {
    uint64_t passed = 0;
    for (; group_count; group_count--, text += GROUP_POSITIONS) {
        tw_prefetch_ahead(text);
        tw_prefetch_ahead(text + 64);
        passed = 2 * passed + any_in_group(test, text);
    }
    return passed;
}

/* Most short texts have no candidate. The last group overlaps the one before it. */
TW_INLINE bool any_in_short_text(vector_test test, const uint8_t *text, size_t count) {
    for (const uint8_t *last = text + count - GROUP_POSITIONS;;
         text = TW_MIN(text + GROUP_POSITIONS, last)) {
        tw_prefetch_ahead(text);
        if (any_in_group(test, text))
            return true;
        if (text == last)
            return false;
    }
}

/* Returns the number of candidates. It works in rounds, each of which names the stretches to mark:
 * a few positions that align the loads, then 64 groups at a time, and then what is left. */
TW_INLINE size_t screen_in_steps(vector_test test, bool *was_dense, const uint8_t *text,
                                 size_t count, tw_screen_room *room) {
    const bool is_short = count < ALIGNED_FROM;
    if (is_short && count >= GROUP_POSITIONS && !*was_dense &&
        !any_in_short_text(test, text, count))
        return 0;
    size_t marks = 0;
    size_t unaligned = is_short ? 0 : 64 + (test.distance - (uintptr_t)text) % 64;
    for (size_t at = 0; at < count; unaligned = 0) {
        size_t size = count - at; /* of each stretch */
        uint64_t passed = 1;
        if (unaligned) {
            at += size = unaligned;
        } else if (*was_dense || is_short || size < GROUP_POSITIONS) {
            at = count;
        } else {
            const size_t group_count = TW_MIN(size / GROUP_POSITIONS, 64);
            passed = test_groups(test, text + at, group_count);
            size = GROUP_POSITIONS;
            at += group_count * GROUP_POSITIONS;
        }
        while (passed) {
            const size_t groups_after = 63 - (size_t)__builtin_clzll(passed);
            const size_t end = at - groups_after * GROUP_POSITIONS;
            marks = mark_stretch(test, text, end - size, end, marks, room);
            passed ^= UINT64_C(1) << groups_after;
        }
    }
    /* The first pass stops paying when a word in six has a candidate. */
    if (!is_short)
        *was_dense = marks * TW_STEP * 6 > count;
    return marks ? list_positions(room, marks) : 0;
}
