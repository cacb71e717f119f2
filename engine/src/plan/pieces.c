#include "plan/pieces.h"

#include <stdlib.h>

enum {
    /* Pieces have 2 to 4 bytes, or 6. A longer one tells more, but needs a longer match. */
    SHORT_PIECE = 4,
    LONG_PIECE = 6,
    BITS_FOR_EACH_BYTE = 32, /* of the keys; about one bit in twenty is then set */
    MIN_INDEX_BITS = 10,
    MAX_INDEX_BITS = 24
};

/* The text has 8 readable bytes. Case is ignored. `whole` is 0 for a piece from anywhere in a key,
 * or the key's length for its beginning. */
static inline size_t bit_of(const tw_pieces *pieces, const uint8_t *text, size_t length,
                            size_t whole) {
    uint64_t piece = (tw_load64(text) | TW_EACH_BYTE(TW_CASE_BIT)) & tw_first_bytes(length);
    return (piece + ((uint64_t)whole << 48)) * UINT64_C(0x9e3779b97f4a7c15) >>
           (64 - pieces->index_bits);
}

static void add(tw_pieces *pieces, const uint8_t *text, size_t length, size_t whole) {
    size_t bit = bit_of(pieces, text, length, whole);
    pieces->bits[bit / 64] |= UINT64_C(1) << bit % 64;
}

static inline bool has(const tw_pieces *pieces, const uint8_t *text, size_t length, size_t whole) {
    size_t bit = bit_of(pieces, text, length, whole);
    return pieces->bits[bit / 64] >> bit % 64 & 1;
}

static void add_key(tw_pieces *pieces, const uint8_t *key, size_t size) {
    add(pieces, key, TW_MIN(size, LONG_PIECE), size);
    for (size_t length = 2; length <= SHORT_PIECE; length++)
        for (size_t at = 0; at + length <= size; at++)
            add(pieces, key + at, length, 0);
    for (size_t at = 0; at + LONG_PIECE <= size; at++)
        add(pieces, key + at, LONG_PIECE, 0);
}

bool tw_pieces_build(tw_pieces *pieces, const tw_keys *const *key_sets, size_t count) {
    uint64_t size = 0;
    for (size_t at = 0; at < count; at++)
        size += key_sets[at]->items[key_sets[at]->count].offset;
    unsigned wanted = tw_log2_ceiling(BITS_FOR_EACH_BYTE * size);
    pieces->index_bits = TW_MIN(TW_MAX(wanted, MIN_INDEX_BITS), MAX_INDEX_BITS);
    pieces->bits = calloc(((size_t)1 << pieces->index_bits) / 64, sizeof *pieces->bits);
    for (size_t at = 0; pieces->bits && at < count; at++)
        for (size_t key = 0; key < key_sets[at]->count; key++)
            add_key(pieces, tw_key_text(key_sets[at], key), tw_key_length(key_sets[at], key));
    return pieces->bits != NULL;
}

size_t tw_pieces_bytes(const tw_pieces *pieces) {
    return pieces->bits ? ((size_t)1 << pieces->index_bits) / 8 : 0;
}

bool tw_pieces_may_cover(const tw_pieces *pieces, const uint8_t *text, size_t size, size_t start,
                         size_t end) {
    const size_t length = end - start;
    if (!length || !start || end + sizeof(uint64_t) > size)
        return true;
    const size_t piece = length + 1 < LONG_PIECE ? TW_MIN(length + 1, SHORT_PIECE) : LONG_PIECE;
    bool is_whole = has(pieces, text + start, TW_MIN(length, LONG_PIECE), length);
    bool goes_back = has(pieces, text + start - 1, piece, 0);
    bool goes_on = has(pieces, text + end + 1 - piece, piece, 0);
    return is_whole | goes_back | goes_on;
}
