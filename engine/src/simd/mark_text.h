/* The kernels by which a view finds the few places where it differs from its source. They follow
 * simd/mark.h, and tier.h says what each marks. */

enum {
    STRETCH_WORDS = 4, /* of the bitmap, for which one test shows that the text is ASCII */
    STRETCH_BYTES = 64 * STRETCH_WORDS
};

typedef struct space_tables {
    nibble_table spaces;
    nibble_table low, bits; /* of the ASCII bytes that no space of a key follows */
} space_tables;

/* For 64 bytes, a bit for each that is white space, a plain space, or may precede a key's space. */
typedef struct space_bits {
    uint64_t white, plain, precedes;
} space_bits;

/* No two bytes of white space share their low four bits, so one look-up gives the only one that a
 * byte could be. */
TW_INLINE space_bits classify_spaces(const space_tables *tables, const uint8_t *text) {
    space_bits found = {0};
    UNROLL(4)
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES) {
        bytes lanes = bytes_load(text + lane);
        bytes ruled_out = bytes_lookup_ascii(tables->low, lanes) &
                          bytes_lookup_nibble(tables->bits, high_nibbles(lanes));
        found.white |= bytes_nonzero(bytes_lookup_ascii(tables->spaces, lanes) ^ lanes) << lane;
        found.plain |= bytes_nonzero(lanes ^ bytes_splat(' ')) << lane;
        found.precedes |= bytes_nonzero(ruled_out) << lane;
    }
    return (space_bits){~found.white, ~found.plain, ~found.precedes};
}

/* The text, or a copy with zeros after it if too little is left to mark a word. */
TW_INLINE const uint8_t *readable(const uint8_t *text, size_t left, uint8_t padded[80]) {
    if (left >= 63 + TW_TRIPLE_BYTES)
        return text;
    copy_padded(padded, 80, text, left);
    return padded;
}

TW_INLINE bool is_ascii(const uint8_t *text, size_t size) {
    bytes all = bytes_splat(0);
    UNROLL(8)
    for (size_t lane = 0; lane < size; lane += BYTE_LANES)
        all |= bytes_load(text + lane);
    return !bytes_nonzero(all & bytes_splat(0x80));
}

static uint64_t mark_characters(const tw_triples *triples, const uint8_t *text, size_t size,
                                uint64_t *bitmap) {
    mark_tables tables;
    for (size_t place = 0; place < TW_TRIPLE_BYTES; place++) {
        tables.low[place] = nibble_table_load(triples->low[place]);
        tables.high[place] = nibble_table_load(triples->high[place]);
    }
    uint64_t marked = 0;
    size_t index = 0;
    for (; index < 64 && 64 * index + STRETCH_BYTES + TW_TRIPLE_BYTES - 1 <= size;
         index += STRETCH_WORDS) {
        const uint8_t *stretch = text + 64 * index;
        tw_prefetch_ahead(stretch);
        tw_prefetch_ahead(stretch + 128);
        if (is_ascii(stretch, STRETCH_BYTES))
            continue;
        for (size_t word = index; word < index + STRETCH_WORDS; word++) {
            bitmap[word] = mark_word(&tables, TW_TRIPLE_BYTES, text + 64 * word);
            marked |= (uint64_t)(bitmap[word] != 0) << word;
        }
    }
    for (; index < 64 && 64 * index < size; index++) {
        uint8_t padded[80];
        const uint8_t *word = readable(text + 64 * index, size - 64 * index, padded);
        bitmap[index] = is_ascii(word, 64) ? 0 : mark_word(&tables, TW_TRIPLE_BYTES, word);
        marked |= (uint64_t)(bitmap[index] != 0) << index;
    }
    return marked;
}

TW_INLINE uint64_t irregular_spaces(const space_tables *tables, const uint8_t *word,
                                    uint64_t *preceded) {
    const space_bits found = classify_spaces(tables, word);
    const uint64_t continued = found.white >> 1 | (uint64_t)(word[64] <= ' ') << 63;
    const uint64_t irregular = found.white & (continued | ~found.plain);
    const uint64_t after_letter = found.precedes << 1 | *preceded;
    *preceded = found.precedes >> 63;
    return irregular & after_letter;
}

static uint64_t mark_spaces(const tw_byte_set *never_spaced, const uint8_t *text, size_t size,
                            uint64_t *bitmap) {
    static const uint8_t SPACES[16] = {' ', 0, 0, 0, 0, 0, 0, 0, 0, '\t', '\n', '\v', '\f', '\r'};
    static const uint8_t BITS[16] = {1, 2, 4, 8, 16, 32, 64, 128};
    const space_tables tables = {nibble_table_load(SPACES),
                                 nibble_table_load(never_spaced->rows[0]), nibble_table_load(BITS)};
    const size_t whole_words = TW_MIN(tw_less(size, 1) / 64, 64);
    uint64_t marked = 0, preceded = 1;
    size_t index = 0;
    for (; index < whole_words; index++) {
        tw_prefetch_ahead(text + 64 * index);
        bitmap[index] = irregular_spaces(&tables, text + 64 * index, &preceded);
        marked |= (uint64_t)(bitmap[index] != 0) << index;
    }
    if (index < 64) {
        uint8_t padded[80];
        copy_padded(padded, sizeof padded, text + 64 * index, size - 64 * index);
        bitmap[index] = irregular_spaces(&tables, padded, &preceded);
        marked |= (uint64_t)(bitmap[index] != 0) << index;
    }
    return marked;
}

TW_INLINE uint64_t either_of_word(uint8_t one, uint8_t other, bool differ, const uint8_t *word) {
    uint64_t others = 0;
    UNROLL(4)
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES) {
        bytes lanes = bytes_load(word + lane);
        uint64_t is_neither = bytes_nonzero(lanes ^ bytes_splat(one));
        if (differ)
            is_neither &= bytes_nonzero(lanes ^ bytes_splat(other));
        others |= is_neither << lane;
    }
    return ~others;
}

TW_INLINE uint64_t mark_either_with(uint8_t one, uint8_t other, bool differ, const uint8_t *text,
                                    size_t size, uint64_t *bitmap) {
    uint64_t marked = 0;
    size_t index = 0;
    for (; index < size / 64; index++) {
        tw_prefetch_ahead(text + 64 * index);
        bitmap[index] = either_of_word(one, other, differ, text + 64 * index);
        marked |= (uint64_t)(bitmap[index] != 0) << index;
    }
    if (size % 64) {
        uint8_t padded[64];
        copy_padded(padded, sizeof padded, text + 64 * index, size % 64);
        bitmap[index] = either_of_word(one, other, differ, padded);
        marked |= (uint64_t)(bitmap[index] != 0) << index;
    }
    return marked;
}

static uint64_t mark_either(uint8_t one, uint8_t other, const uint8_t *text, size_t size,
                            uint64_t *bitmap) {
    return one == other ? mark_either_with(one, one, false, text, size, bitmap)
                        : mark_either_with(one, other, true, text, size, bitmap);
}
