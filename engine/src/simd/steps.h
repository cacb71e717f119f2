/* The loop of the two screens that test a vector of positions at a time: rare bytes and Teddy.
 *
 * Plainly, each step turns 64 positions into a word of results. But these screens are so cheap that
 * making the word takes as long as the test, and nearly every word is zero. So a first pass only
 * asks of each group of steps whether anything passed, and a second makes the words of those groups.
 * Where candidates are common that would do the work twice, and the first pass is left out. */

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
    }
    return test.passes_on_zero ? bytes_zero(all) : bytes_nonzero(all);
}

/* Lists the stretches in which anything passes, and returns how many. They are groups, but the first
 * and last may be shorter. Their tests then overlap a neighbour, so nothing outside is read. */
TW_INLINE size_t find_stretches(vector_test test, const uint8_t *text, size_t count,
                                tw_stretch *restrict stretches) {
    size_t found = 0, at = 0;
    size_t end = GROUP_POSITIONS;
    if (count >= ALIGNED_FROM)
        end -= ((uintptr_t)text - test.distance) % 64;
    for (; at < count; at = end, end += GROUP_POSITIONS) {
        const uint8_t *group = text + TW_MIN(at, count - GROUP_POSITIONS);
        tw_prefetch_ahead(group);
        tw_prefetch_ahead(group + 64);
        stretches[found].first = (uint16_t)at;
        stretches[found].end = (uint16_t)end;
        found += any_in_group(test, group);
    }
    return found;
}

/* Returns the number of candidates. */
TW_INLINE size_t screen_in_steps(vector_test test, bool *was_dense, const uint8_t *text,
                                 size_t count, tw_screen_room *room) {
    size_t stretch_count = 1, marks = 0;
    if (*was_dense || count < GROUP_POSITIONS)
        room->stretches[0] = (tw_stretch){0, (uint16_t)count};
    else
        stretch_count = find_stretches(test, text, count, room->stretches);
    const size_t last_step = tw_less(count, TW_STEP);
    for (size_t stretch = 0; stretch < stretch_count; stretch++) {
        const size_t end = TW_MIN(room->stretches[stretch].end, count);
        size_t at = room->stretches[stretch].first;
        for (; at + TW_STEP <= end; at += TW_STEP) {
            tw_prefetch_ahead(text + at);
            marks = add_mark(room, marks, at, test_step(test, text + at));
        }
        if (at < end) {
            const size_t from = TW_MIN(at, last_step);
            const uint64_t bits = test_step(test, text + from) >> (at - from);
            marks = add_mark(room, marks, at, bits & low_bits(end - at));
        }
    }
    /* The first pass stops paying when a word in six has a candidate. */
    if (count >= ALIGNED_FROM)
        *was_dense = marks * TW_STEP * 6 > count;
    return marks ? list_positions(room, marks) : 0;
}
