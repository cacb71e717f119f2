/* Kernels for the views that read text character by character. They follow simd/mark.h, and are
 * fast on ASCII, which such a view hardly changes. */

/* A bit for each of 64 bytes that is ASCII white space. No two of those share their low four bits,
 * so one look-up gives the only space that a byte could be. */
TW_INLINE uint64_t spaces_of_word(nibble_table spaces, const uint8_t *text) {
    uint64_t others = 0;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES) {
        bytes lanes = bytes_load(text + lane);
        others |= bytes_nonzero(bytes_lookup_ascii(spaces, lanes) ^ lanes) << lane;
    }
    return ~others;
}

TW_INLINE bool word_is_ascii(const uint8_t *text) {
    bytes all = bytes_splat(0);
#pragma GCC unroll 4
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES)
        all |= bytes_load(text + lane);
    return !bytes_nonzero(all & bytes_splat(0x80));
}

TW_INLINE bool mark_characters_with(const tw_triples *triples, bool with_spaces,
                                    const uint8_t *text, size_t size, uint64_t *bitmap) {
    static const uint8_t SPACES[16] = {' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', '\n', '\v', '\f', '\r'};
    const nibble_table space_table = nibble_table_load(SPACES);
    mark_tables tables;
    for (size_t place = 0; place < TW_TRIPLE_BYTES; place++) {
        tables.low[place] = nibble_table_load(triples->low[place]);
        tables.high[place] = nibble_table_load(triples->high[place]);
    }
    uint64_t any = 0, after_space = 1;
    uint8_t padded[80];
    for (size_t at = 0; at < size; at += 64) {
        const uint8_t *word = text + at;
        prefetch_ahead(word);
        if (TW_UNLIKELY(size - at < 63 + TW_TRIPLE_BYTES)) {
            copy_padded(padded, sizeof padded, word, size - at);
            word = padded;
        }
        uint64_t bits = word_is_ascii(word) ? 0 : mark_word(&tables, TW_TRIPLE_BYTES, word);
        if (with_spaces) {
            uint64_t spaces = spaces_of_word(space_table, word);
            bits |= spaces & (spaces << 1 | after_space);
            after_space = spaces >> 63;
        }
        any |= *bitmap++ = bits;
    }
    return any != 0;
}

static bool mark_characters(const tw_triples *triples, bool with_spaces, const uint8_t *text,
                            size_t size, uint64_t *bitmap) {
    return with_spaces ? mark_characters_with(triples, true, text, size, bitmap)
                       : mark_characters_with(triples, false, text, size, bitmap);
}

static void copy_as_spaces(uint8_t *out, const uint8_t *text, size_t size) {
    /* What turns a byte below 16 into a space if it is white space, and which bytes are so low. */
    static const uint8_t FLIPS[16] = {[9] = 9 ^ ' ', 10 ^ ' ', 11 ^ ' ', 12 ^ ' ', 13 ^ ' '};
    static const uint8_t IS_LOW[16] = {0xff};
    if (size < BYTE_LANES) {
        for (size_t at = 0; at < size; at++)
            out[at] = text[at] < 16 ? text[at] ^ FLIPS[text[at]] : text[at];
        return;
    }
    const nibble_table flips = nibble_table_load(FLIPS), is_low = nibble_table_load(IS_LOW);
    /* The last vector overlaps the one before it. */
    for (size_t at = 0, last = size - BYTE_LANES;; at = TW_MIN(at + BYTE_LANES, last)) {
        bytes lanes = bytes_load(text + at);
        lanes ^=
            bytes_lookup_ascii(flips, lanes) & bytes_lookup_nibble(is_low, high_nibbles(lanes));
        memcpy(out + at, &lanes, sizeof lanes);
        if (at == last)
            return;
    }
}
