/* The screen for keys that look alike, however many they are: addresses are digits around a dot,
 * hashes are runs of hex digits, and the strings that mark malware are printable.
 *
 * It asks whether the byte at some distance belongs to some class, for several such terms. The text
 * is classified once, into a bitmap for each class. A term is then only a shift and an AND of
 * bitmaps, and one vector of those covers hundreds of positions. */

TW_INLINE uint64_t single_step(bytes value, bytes case_bit, const uint8_t *text) {
    uint64_t bits = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES)
        bits |= bytes_zero((bytes_load(text + lane) | case_bit) ^ value) << lane;
    return bits;
}

/* A class of ASCII bytes needs only one of a byte set's two tables. */
TW_INLINE uint64_t ascii_step(const byte_set_tables *set, const uint8_t *text) {
    uint64_t outside = 0;
    UNROLL_LANES
    for (size_t lane = 0; lane < 64; lane += BYTE_LANES) {
        const bytes lanes = bytes_load(text + lane);
        const bytes rows = bytes_lookup_ascii(set->low, lanes);
        outside |= bytes_zero(rows & bytes_lookup_nibble(set->bits, high_nibbles(lanes))) << lane;
    }
    return ~outside;
}

TW_INLINE void classify(const tw_class *class, const uint8_t *text, size_t word_count,
                        uint64_t *restrict bitmap) {
    if (class->is_single) {
        const bytes value = bytes_splat(class->value), case_bit = bytes_splat(class->case_bit);
        for (size_t word = 0; word < word_count; word++, text += 64) {
            tw_prefetch_ahead(text);
            bitmap[word] = single_step(value, case_bit, text);
        }
        return;
    }
    mark_tables tables;
    tables.set = byte_set_load(&class->members);
    if (class->is_ascii) {
        UNROLL(2)
        for (size_t word = 0; word < word_count; word++, text += 64) {
            tw_prefetch_ahead(text);
            bitmap[word] = ascii_step(&tables.set, text);
        }
        return;
    }
    for (size_t word = 0; word < word_count; word++, text += 64) {
        tw_prefetch_ahead(text);
        bitmap[word] = mark_word(&tables, 1, text);
    }
}

typedef uint64_t bitmap_lanes __attribute__((vector_size(TW_MAX(BYTE_LANES, 16))));

enum {
    LANE_WORDS = sizeof(bitmap_lanes) / 8,
    MOST_VECTORS = 4 /* share the loading of a term */
};

/* Writes where all terms hold, for some vectors of words from `word` on. Bit i of a class's bitmap
 * stands for text[i - behind]. */
TW_INLINE void apply_terms(const tw_screen *screen, tw_screen_room *room, size_t word,
                           size_t vectors) {
    bitmap_lanes holds[MOST_VECTORS];
    UNROLL(4)
    for (size_t vector = 0; vector < vectors; vector++)
        holds[vector] = ~(bitmap_lanes){0};
    for (size_t at = 0; at < screen->classes.term_count; at++) {
        const tw_term term = screen->classes.terms[at];
        const uint64_t *bitmap = room->bitmaps[term.class_index] + word;
        const unsigned shift = screen->behind - term.distance;
        UNROLL(4)
        for (size_t vector = 0; vector < vectors; vector++, bitmap += LANE_WORDS) {
            bitmap_lanes low, high;
            memcpy(&low, bitmap, sizeof low);
            memcpy(&high, bitmap + 1, sizeof high);
            holds[vector] &= shift ? low >> shift | high << (64 - shift) : low;
        }
    }
    UNROLL(4)
    for (size_t vector = 0; vector < vectors; vector++)
        memcpy(room->bitmaps[TW_MAX_CLASSES] + word + vector * LANE_WORDS, &holds[vector],
               sizeof *holds);
}

static size_t screen_classes(const tw_screen *screen, const uint8_t *text, size_t count,
                             tw_screen_room *room) {
    const tw_classes *classes = &screen->classes;
    const size_t word_count = (count + 63) / 64;
    for (unsigned at = 0; at < classes->class_count; at++)
        classify(&classes->classes[at], text - screen->behind, (count + screen->behind + 63) / 64,
                 room->bitmaps[at]);

    size_t done = 0;
    for (; done + (size_t)MOST_VECTORS * LANE_WORDS <= word_count;
         done += (size_t)MOST_VECTORS * LANE_WORDS)
        apply_terms(screen, room, done, MOST_VECTORS);
    for (; done < word_count; done += LANE_WORDS)
        apply_terms(screen, room, done, 1);
    const uint64_t *passed = room->bitmaps[TW_MAX_CLASSES];
    const size_t last = word_count - 1;
    size_t marks = 0;
    UNROLL(4)
    for (size_t word = 0; word < last; word++)
        marks = add_mark(room, marks, word * 64, passed[word]);
    marks = add_mark(room, marks, last * 64, passed[last] & low_bits(count - last * 64));
    return marks ? list_positions(room, marks) : 0;
}
