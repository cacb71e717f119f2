/* From words of results to a list of candidates. Every screen ends with this.
 *
 * The plain way tests each word and loops over its bits. But whether a word is zero, and how many
 * bits it has, cannot be predicted, and a wrong guess costs as much as screening 200 bytes. So
 * there are two passes, with hardly a branch in either. The first keeps the words that are not
 * zero, which are called marks. The second writes out the first few bits of each mark whether they
 * are there or not, and advances by the number that were. */

enum {
    SAMPLED_MARKS = 16
};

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

/* Writes `place` plus `scale` times the index of each bit, `usual` at a time. Returns how many.
 * Without `volatile`, the compiler would make a slower vector of them. */
TW_INLINE size_t list_bits(volatile uint32_t *out, uint64_t bits, uint32_t place, uint32_t scale,
                           size_t usual) {
    const size_t count = count_bits(bits);
    do {
        UNROLL(8)
        for (size_t bit = 0; bit < usual; bit++) {
            *out++ = place + scale * lowest_bit(bits);
            bits &= bits - 1;
        }
    } while (bits);
    return count;
}

TW_INLINE size_t list_marks_with(tw_screen_room *restrict room, size_t mark_count, size_t usual) {
    size_t count = 0;
    for (size_t at = 0; at < mark_count; at++)
        count += list_bits(room->candidates + count, room->marks[at], room->places[at],
                           TW_MAX_SHAPES, usual);
    return count;
}

/* For marks with a bit for each of 64 positions. The first few show how many bits are usual. */
static size_t list_positions(tw_screen_room *room, size_t mark_count) {
    size_t bits = 0;
    for (size_t at = 0; mark_count >= SAMPLED_MARKS && at < SAMPLED_MARKS; at++)
        bits += count_bits(room->marks[at * (mark_count / SAMPLED_MARKS)]);
    if (bits * 2 < SAMPLED_MARKS * 3)
        return list_marks_with(room, mark_count, 2);
    if (bits < SAMPLED_MARKS * 3)
        return list_marks_with(room, mark_count, 4);
    return list_marks_with(room, mark_count, 8);
}

/* A screen that works in whole vectors may have gone past the last position. */
TW_INLINE size_t candidates_below(const tw_screen_room *room, size_t count, size_t position_count) {
    while (count && room->candidates[count - 1] >> TW_TAG_BITS >= position_count)
        count--;
    return count;
}
