/* The portable tier: eight bytes in an integer, and one word at a time. */
#include "simd/tier.h"

#include "simd/padded_end.h"

typedef uint64_t bytes;
typedef uint32_t words;
typedef size_t word_spacing;
typedef const uint8_t *lookup_table;

#define BYTE_LANES 8
#define WORD_LANES 1
#define SPACED_REACH(wide) 4

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return tw_load64(text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return TW_EACH_BYTE(value);
}

TW_INLINE bytes nonzero_tops(bytes lanes) {
    return (((lanes & bytes_splat(0x7f)) + bytes_splat(0x7f)) | lanes) & bytes_splat(0x80);
}

TW_INLINE bytes bytes_not(bytes lanes) {
    return nonzero_tops(lanes) ^ bytes_splat(0x80);
}

TW_INLINE uint64_t bytes_nonzero(bytes lanes) {
    return nonzero_tops(lanes) * UINT64_C(0x0002040810204081) >> 56;
}

TW_INLINE lookup_table lookup_table_load(const uint8_t *table) {
    return table;
}

TW_INLINE bytes bytes_lookup(lookup_table table, bytes text) {
    bytes found = 0;
    for (unsigned shift = 0; shift < 64; shift += 8)
        found |= (bytes)table[text >> shift & 0xff] << shift;
    return found;
}

TW_INLINE words words_lookup(lookup_table table, words text) {
    return (words)bytes_lookup(table, text);
}

TW_INLINE words words_turn_right(words value, words turn) {
    return value >> (turn & 31) | value << (-turn & 31);
}

TW_INLINE size_t words_keep(uint32_t *out, words value, words test) {
    *out = value;
    return test != 0;
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    return stride;
}

TW_INLINE words load_spaced(const uint8_t *text, word_spacing spacing, bool wide) {
    (void)spacing;
    (void)wide;
    return tw_load32(text);
}

typedef const uint8_t *nibble_table;
#define nibble_table_load(table) (table)
#define bytes_lookup_nibble bytes_lookup
#define bytes_lookup_ascii(table, text)                                                            \
    (bytes_lookup(table, (text)&bytes_splat(15)) & ~((((text)&bytes_splat(0x80)) >> 7) * 0xff))
#define bytes_shift_right(lanes, count) ((lanes) >> (count))

#include "simd/kernels.h"

const tw_tier tw_tier_scalar = {.name = "scalar",
                                .lookup_kind = TW_LOOKUP_BYTE,
                                .costs = {.rare_bytes = 0.12f, .lookup = 0.25f, .probe = 1.2f},
                                TIER_KERNELS};
