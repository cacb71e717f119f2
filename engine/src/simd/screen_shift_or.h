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
    PRIMING_PROBES = 4, /* come before the first position, to fill the slots */
    LEADING_PROBES = 128,
    TILE_PROBES = 1024 /* their indexes and results stay in the first-level cache */
};

typedef struct shift_or_tile {
    _Alignas(64) uint16_t indexes[32 + TILE_PROBES];
    uint8_t rejected[TILE_PROBES]; /* for each probe, a bit for each position and bucket */
    uint32_t passed[TILE_PROBES + 8];
} shift_or_tile;

typedef uint16_t pairs __attribute__((vector_size(TW_MAX(BYTE_LANES, 16))));

/* tw_trigram for a vector of probes, of which the first reads text[-2] to text[0]. */
TW_INLINE void index_trigrams(const uint8_t *text, uint16_t *indexes) {
    pairs first_two, last_two;
    tw_prefetch_ahead(text);
    memcpy(&first_two, text - 2, sizeof first_two);
    memcpy(&last_two, text - 1, sizeof last_two);
    const pairs second = (last_two << 5) & (31 << 5);
    const pairs third = (last_two >> 8) & 31;
    const pairs index = (first_two & 31) << 10 | second | third;
    memcpy(indexes, &index, sizeof index);
}

/* The low half has a byte for each of four probes. The high half is for the probes after them. */
TW_INLINE uint64_t four_probes(const uint32_t *table, const uint16_t *indexes) {
    uint64_t rejected = table[indexes[0]];
    rejected |= (uint64_t)table[indexes[1]] << 8;
    rejected |= (uint64_t)table[indexes[2]] << 16;
    return rejected | (uint64_t)table[indexes[3]] << 24;
}

/* Works in whole vectors. The indexes are computed some way ahead, in the same loop: the probes
 * leave the vector units idle. */
TW_INLINE void run_probes(const uint32_t *table, const uint8_t *text, size_t count,
                          shift_or_tile *restrict tile) {
    const size_t lanes = sizeof(pairs) / 2;
    uint16_t *indexes = tile->indexes + lanes;
    index_trigrams(text - (size_t)2 * PRIMING_PROBES, indexes - PRIMING_PROBES);
    for (size_t probe = 0; probe < TW_MIN(count, LEADING_PROBES); probe += lanes)
        index_trigrams(text + 2 * probe, indexes + probe);
    uint64_t rejected = four_probes(table, indexes - PRIMING_PROBES);
    for (size_t probe = 0; probe < count; probe += lanes) {
        if (probe + LEADING_PROBES < count)
            index_trigrams(text + 2 * (probe + LEADING_PROBES), indexes + probe + LEADING_PROBES);
        UNROLL(8)
        for (size_t lane = 0; lane < lanes; lane += 4) {
            rejected = rejected >> 32 | four_probes(table, indexes + probe + lane);
            memcpy(tile->rejected + probe + lane, &rejected, 4);
        }
    }
}

/* Lists the probes that let anything pass, and returns how many. */
TW_INLINE size_t list_probes(size_t count, shift_or_tile *restrict tile) {
    size_t found = 0;
    for (size_t first = 0; first < count; first += 64) {
        uint64_t idle = 0;
        UNROLL_LANES
        for (size_t lane = 0; lane < 64; lane += BYTE_LANES)
            idle |= bytes_zero(bytes_load(tile->rejected + first + lane) ^ bytes_splat(0xff))
                    << lane;
        const uint64_t passed = ~idle & low_bits(TW_MIN(count - first, 64));
        found += list_bits(tile->passed + found, passed, (uint32_t)first, 1, 4);
    }
    return found;
}

static size_t screen_shift_or(const tw_screen *screen, const uint8_t *text, size_t count,
                              tw_screen_room *room) {
    size_t found = 0;
    for (size_t first = 0; first < count; first += (size_t)2 * TILE_PROBES) {
        shift_or_tile tile;
        const size_t probes = TW_MIN((count - first + 1) / 2, TILE_PROBES);
        run_probes(screen->table, text + first, probes, &tile);
        const size_t passed = list_probes(probes, &tile);
        for (size_t at = 0; at < passed; at++) {
            if (TW_UNLIKELY(found >= TW_TOO_MANY_CANDIDATES))
                return found;
            /* A probe's eight bits are eight candidates in a row. */
            const uint32_t place = ((uint32_t)first + 2 * tile.passed[at]) << TW_TAG_BITS;
            const uint64_t bits = tile.rejected[tile.passed[at]] ^ 0xffu;
            found += list_bits(room->candidates + found, bits, place, 1, 2);
        }
    }
    return candidates_below(room, found, count);
}
