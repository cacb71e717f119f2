/* Shift-or over trigrams, the screen for long lists with short keys among them. One pass serves all
 * lengths and both case modes.
 *
 * In plain shift-or, a table has a word for each byte. Its bit s is set if the byte cannot stand s
 * places before the end of the key. The words of successive bytes are shifted against each other
 * and ORed, and a bit that stays clear is a match. Three changes make that a screen for many keys:
 *
 * - The table is indexed by trigrams, since thousands of keys use up all bytes and most pairs.
 * - Each bit becomes a byte, called a slot, with a bit for each bucket of keys. Keys of like length
 *   share a bucket, so a short key, which lets everything through the slots that it does not reach,
 *   weakens no long one. The bucket is the candidate's tag.
 * - Only every other trigram is looked up, which halves the work. A key may then meet the probes in
 *   two ways, so there are four buckets for each of the two positions that a probe serves.
 *
 * Probe j reads text[2j - 2] to text[2j], and serves positions 2j and 2j + 1. The indexes are
 * computed by vectors and stored, since a gather is slower than plain loads on most CPUs. */

enum {
    PRIMING_PROBES = 4,   /* come before the first position, to fill the slots */
    PROBES_TO_A_MARK = 8, /* a byte each */
    TILE_PROBES = 1024    /* their indexes stay in the first-level cache */
};

typedef uint16_t pairs __attribute__((vector_size(TW_MAX(BYTE_LANES, 16))));

/* tw_trigram for `count` probes, of which the first reads text[-2] to text[0]. */
TW_INLINE void index_trigrams(const uint8_t *text, size_t count, uint16_t *indexes) {
    for (size_t probe = 0; probe < count; probe += sizeof(pairs) / 2) {
        pairs first_two, last_two;
        tw_prefetch_ahead(text + 2 * probe);
        memcpy(&first_two, text + 2 * probe - 2, sizeof first_two);
        memcpy(&last_two, text + 2 * probe - 1, sizeof last_two);
        const pairs second = (last_two << 5) & (31 << 5);
        const pairs third = (last_two >> 8) & 31;
        const pairs index = (first_two & 31) << 10 | second | third;
        memcpy(indexes + probe, &index, sizeof index);
    }
}

/* The low half has a byte for each of four probes. The high half is for the probes after them. */
TW_INLINE uint64_t four_probes(const uint32_t *table, const uint16_t *indexes) {
    uint64_t rejected = table[indexes[0]];
    rejected |= (uint64_t)table[indexes[1]] << 8;
    rejected |= (uint64_t)table[indexes[2]] << 16;
    return rejected | (uint64_t)table[indexes[3]] << 24;
}

TW_INLINE uint64_t eight_probes(const uint32_t *table, const uint16_t *indexes, uint64_t *carried) {
    const uint64_t early = four_probes(table, indexes), late = four_probes(table, indexes + 4);
    const uint64_t rejected = *carried | early | late << 32;
    *carried = late >> 32;
    return ~rejected;
}

static size_t screen_shift_or(const tw_screen *screen, const uint8_t *text, size_t count,
                              tw_screen_room *room) {
    const uint32_t *table = screen->table;
    _Alignas(64) uint16_t indexes[PRIMING_PROBES + TILE_PROBES + 64];
    size_t marks = 0;
    for (size_t position = 0; position < count;) {
        const size_t end = TW_MIN(count, position + 2 * TILE_PROBES);
        const size_t probes = (end - position + 15) / 16 * PROBES_TO_A_MARK;
        index_trigrams(text + position - 2 * PRIMING_PROBES, PRIMING_PROBES + probes, indexes);
        uint64_t carried = four_probes(table, indexes) >> 32;
        const uint16_t *next = indexes + PRIMING_PROBES;
        for (; position < end; position += 2 * PROBES_TO_A_MARK, next += PROBES_TO_A_MARK)
            marks = add_mark(room, marks, position, eight_probes(table, next, &carried));
    }
    /* A mark has a bit for each tag of each position. */
    const size_t found = list_marks_with(room, marks, 1, 2);
    return found < TW_TOO_MANY_CANDIDATES ? candidates_below(room, found, count) : found;
}
