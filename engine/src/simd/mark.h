/* Turning 64 bytes of text into a word, with a bit for each byte of a set or each triple. */

TW_INLINE void copy_padded(uint8_t *padded, size_t room, const uint8_t *text, size_t size) {
    memset(padded, 0, room);
    memcpy(padded, text, size);
}

/* The high halves of the lanes. */
TW_INLINE bytes high_nibbles(bytes text) {
    return bytes_shift_right(text, 4) & bytes_splat(15);
}

typedef struct byte_set_tables {
    nibble_table low, high, bits;
} byte_set_tables;

TW_INLINE byte_set_tables byte_set_load(const tw_byte_set *set) {
    static const uint8_t BITS[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return (byte_set_tables){nibble_table_load(set->rows[0]), nibble_table_load(set->rows[1]),
                             nibble_table_load(BITS)};
}

/* Not zero in the lanes that are in the set. */
TW_INLINE bytes bytes_in_set(const byte_set_tables *set, bytes text) {
    bytes rows = bytes_lookup_ascii(set->low, text) |
                 bytes_lookup_ascii(set->high, text ^ bytes_splat(0x80));
    return rows & bytes_lookup_nibble(set->bits, high_nibbles(text));
}

typedef struct mark_tables {
    byte_set_tables set;
    nibble_table low[TW_TRIPLE_BYTES], high[TW_TRIPLE_BYTES];
} mark_tables;

TW_INLINE uint64_t mark_word(const mark_tables *tables, size_t width, const uint8_t *text) {
    const size_t places = width == 1 ? 0 : width;
    uint64_t outside = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES) {
        bytes found = bytes_splat(0xff);
        if (width == 1)
            found = bytes_in_set(&tables->set, bytes_load(text + lane));
        UNROLL(3)
        for (size_t place = 0; place < places; place++) {
            bytes lanes = bytes_load(text + lane + place);
            found &= bytes_lookup_nibble(tables->low[place], lanes & bytes_splat(15)) &
                     bytes_lookup_nibble(tables->high[place], high_nibbles(lanes));
        }
        outside |= bytes_zero(found) << lane;
    }
    return ~outside;
}
