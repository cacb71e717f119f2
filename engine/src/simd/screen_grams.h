/* Sampled q-grams, the screen for long keys, up to millions of them.
 *
 * If all keys have q + s - 1 bytes before their anchors, then a gram of q bytes at every s-th place
 * of the text cannot miss one: some probe falls wholly inside each occurrence. So each key puts s
 * grams into a Bloom filter, and the text costs one probe for s bytes.
 *
 * A cell of the filter has a bit for each of the s ways in which a gram can lie before an anchor.
 * A probe thus names the very positions to verify, and the cells of successive probes, laid side by
 * side, are the bitmap of candidates. */

TW_INLINE uint64_t gram_probes(const tw_grams grams, bool wide, const uint8_t *table,
                               const uint8_t *text, size_t probes) {
    uint64_t bits = 0;
    text += probes * grams.stride;
#pragma GCC unroll 8
    for (; probes; probes--) {
        text -= grams.stride;
        const tw_gram_cells cells = tw_gram_hash(grams, wide, text);
        bits = bits << grams.stride | (table[cells.first] & table[cells.second]);
    }
    return bits;
}

TW_INLINE size_t gram_marks(const tw_screen *screen, bool wide, const uint8_t *text, size_t count,
                            tw_screen_room *room) {
    const tw_grams grams = screen->grams;
    const uint8_t *table = screen->table;
    const size_t step = 8 * (size_t)grams.stride;
    size_t at = 0, marks = 0;
    for (; at + step <= count; at += step) {
        prefetch_ahead(text + at);
        marks = add_mark(room, marks, at, gram_probes(grams, wide, table, text + at, 8));
    }
    uint64_t bits = 0;
    for (size_t probe = at; probe < count; probe += grams.stride)
        bits |= gram_probes(grams, wide, table, text + probe, 1) << (probe - at);
    return at < count ? add_mark(room, marks, at, bits & low_bits(count - at)) : marks;
}

static size_t screen_grams(const tw_screen *screen, const uint8_t *text, size_t count,
                           tw_screen_room *room) {
    const size_t marks = screen->grams.size > 8 ? gram_marks(screen, true, text, count, room)
                                                : gram_marks(screen, false, text, count, room);
    return marks ? list_positions(room, marks) : 0;
}
