/* Sampled q-grams, the screen for long keys, up to millions of them.
 *
 * If all keys have q + s - 1 bytes before their positions, then a gram of q bytes at every s-th
 * place of the text cannot miss one: some probe falls wholly inside each occurrence. So each key
 * puts s grams into a Bloom filter, and the text costs one probe for s bytes. Three tricks make it
 * cheap:
 *
 * - A gram's three bits lie in one word, so a probe has at most one cache miss.
 * - The bits are rotated by how far the gram lies before its split. Rotating the word back by each
 *   of the three and ANDing then answers for all s splits at once, and names those to verify.
 * - Hashing and testing run in vectors, a batch at a time. Only the loads from the table are
 * scalar, which measured faster than gather instructions. All in scalar code took twice as long. */

enum {
    GRAM_BATCH = 256
};

typedef struct gram_batch {
    _Alignas(64) uint32_t cells[GRAM_BATCH];
    uint32_t rotations[GRAM_BATCH];
    uint32_t passed[GRAM_BATCH + WORD_LANES]; /* a probe's position, above a bit for each split */
} gram_batch;

/* Hashes `count` probes, of which the first reads the gram that begins at text[0]. */
SPECIALISED void hash_grams_with(size_t word_count, bool wide, const tw_grams *grams,
                                 const uint8_t *text, size_t count, gram_batch *restrict batch) {
    const word_spacing spacing = word_spacing_for(grams->stride);
    const size_t step = WORD_LANES * (size_t)grams->stride;
    const uint32_t mask = grams->masks[0], last_mask = grams->masks[word_count - 1];
    const unsigned shift = grams->shift;
    for (size_t probe = 0; probe < count; probe += WORD_LANES, text += step) {
        tw_prefetch_ahead(text);
        if (wide && WORD_LANES * TW_MAX_STRIDE > 64)
            tw_prefetch_ahead(text + 64);
        words hash = {0};
        UNROLL(4)
        for (size_t word = 0; word < word_count; word++) {
            const words lanes = words_load_spaced(text + 4 * word, spacing, wide);
            hash += (lanes & (word + 1 < word_count ? mask : last_mask)) * TW_GRAM_FACTORS[word];
        }
        words_store(batch->cells + probe, hash >> shift);
        words_store(batch->rotations + probe, hash * TW_GRAM_MIXER);
    }
}

#define GRAM_WORDS_CASE(word_count)                                                                \
    case word_count:                                                                               \
        if (grams->stride > 4)                                                                     \
            hash_grams_with(word_count, true, grams, text, count, batch);                          \
        else                                                                                       \
            hash_grams_with(word_count, false, grams, text, count, batch);                         \
        break;

TW_INLINE void hash_grams(const tw_grams *grams, const uint8_t *text, size_t count,
                          gram_batch *batch) {
    switch ((grams->size + 3) / 4) {
        GRAM_WORDS_CASE(1)
        GRAM_WORDS_CASE(2)
        GRAM_WORDS_CASE(3)
        GRAM_WORDS_CASE(4)
    default:
        __builtin_unreachable();
    }
}

/* Replaces each probe's rotations by a bit for each split that it passes. */
TW_INLINE void test_grams(const tw_screen *screen, size_t count, gram_batch *restrict batch) {
    const uint32_t *table = screen->table;
    const uint32_t all_positions = (1u << screen->grams.stride) - 1;
    for (size_t probe = 0; probe < count; probe += WORD_LANES) {
        const words found = words_fetch(table, batch->cells + probe);
        const words rotations = words_load(batch->rotations + probe);
        words positions = (words){0} + all_positions;
        UNROLL(3)
        for (unsigned bit = 0; bit < TW_GRAM_BITS; bit++)
            positions &= words_rotate_right(found, rotations >> TW_GRAM_ROTATION_SHIFT(bit));
        words_store(batch->rotations + probe, positions);
    }
}

/* Returns how many probes passed anything. */
TW_INLINE size_t keep_passed(size_t stride, size_t first, size_t count, gram_batch *batch) {
    words places = (words_counting() * (uint32_t)stride + (uint32_t)first) << TW_MAX_STRIDE;
    size_t kept = 0;
    for (size_t probe = 0; probe < count; probe += WORD_LANES) {
        const words positions = words_load(batch->rotations + probe);
        kept += words_keep(batch->passed + kept, places | positions, positions);
        places += (uint32_t)(WORD_LANES * stride) << TW_MAX_STRIDE;
    }
    return kept;
}

static size_t screen_grams(const tw_screen *screen, const uint8_t *text, size_t count,
                           tw_screen_room *room) {
    const tw_grams *grams = &screen->grams;
    const uint32_t stride = grams->stride;
    size_t found = 0;
    for (size_t first = 0; first < count; first += (size_t)GRAM_BATCH * stride) {
        gram_batch batch;
        const size_t probes = TW_MIN(((uint32_t)(count - first) + stride - 1) / stride, GRAM_BATCH);
        hash_grams(grams, text + first - grams->size, probes, &batch);
        test_grams(screen, probes, &batch);
        const size_t kept = keep_passed(stride, first, probes, &batch);
        for (size_t at = 0; at < kept; at++) {
            const uint32_t place = batch.passed[at] >> TW_MAX_STRIDE << TW_TAG_BITS;
            const uint64_t positions = batch.passed[at] & low_bits(TW_MAX_STRIDE);
            found += list_bits(room->candidates + found, positions, place, TW_MAX_SHAPES, 2);
        }
    }
    return candidates_below(room, found, count);
}
