/* From words of results to a list of candidates. Every screen ends with this.
 *
 * The plain way tests each word and loops over its bits. But whether a word is zero, and how many
 * bits it has, cannot be predicted, and a wrong guess costs as much as screening 200 bytes. So
 * there are two passes, with hardly a branch in either. The first keeps the words that are not
 * zero, which are called marks. The second writes out the first few bits of each mark whether they
 * are there or not, and advances by the number that were. */

enum {
    PREFETCH_BYTES = 2048,
    USUAL_BITS = 3 /* in a mark: the best of 2 to 4 on the field workloads */
};

/* The address may lie past the text: a prefetch reads nothing and cannot fault. */
TW_INLINE void prefetch_ahead(const uint8_t *text) {
    __builtin_prefetch((const void *)((uintptr_t)text + PREFETCH_BYTES));
}

/* `count` is from 1 to 64. */
TW_INLINE uint64_t low_bits(size_t count) {
    return UINT64_MAX >> (64 - count);
}

/* Adds the word whose bit 0 stands for `position` to `count` marks, unless it is zero. Returns the
 * new count. */
TW_INLINE size_t add_mark(tw_screen_room *restrict room, size_t count, size_t position,
                          uint64_t bits) {
    room->marks[count] = bits;
    room->places[count] = (uint32_t)position << TW_TAG_BITS;
    return count + (bits != 0);
}

/* Appends the candidates of the marks to the first `count`, and returns the new count. `scale` is 1
 * if a mark has a bit for each tag of each position, and TW_MAX_SHAPES if one for each position. */
TW_INLINE size_t list_candidates(tw_screen_room *restrict room, size_t count, size_t mark_count,
                                 uint32_t scale, uint32_t tag) {
    for (size_t at = 0; at < mark_count && count < TW_TOO_MANY_CANDIDATES; at++) {
        const uint32_t place = room->places[at] + tag;
        uint64_t bits = room->marks[at];
        uint32_t *out = room->candidates + count;
        count += count_bits(bits);
        do {
#pragma GCC unroll 4
            for (size_t bit = 0; bit < USUAL_BITS; bit++) {
                *out++ = place + scale * lowest_bit(bits);
                bits &= bits - 1;
            }
        } while (bits);
    }
    return count;
}

/* Drives a screen that turns TW_STEP positions at `text` into a word. The last step overlaps the
 * one before it, so nothing past the text is read. */
#define SCREEN_IN_STEPS(step, tables, text, count, room)                                           \
    __extension__({                                                                                \
        size_t at = 0, marks = 0;                                                                  \
        for (; at + TW_STEP <= (count); at += TW_STEP) {                                           \
            prefetch_ahead((text) + at);                                                           \
            marks = add_mark(room, marks, at, step(tables, (text) + at));                          \
        }                                                                                          \
        if (at < (count)) {                                                                        \
            const size_t last = tw_less(count, TW_STEP);                                           \
            const uint64_t bits = step(tables, (text) + last) >> (at - last);                      \
            marks = add_mark(room, marks, at, bits & low_bits((count)-at));                        \
        }                                                                                          \
        marks;                                                                                     \
    })

static size_t list_positions(tw_screen_room *room, size_t mark_count) {
    return list_candidates(room, 0, mark_count, TW_MAX_SHAPES, 0);
}
