/* The portable tier: eight bytes in an integer, and one word at a time. */
#include "simd/tier.h"

typedef uint64_t bytes;
typedef uint32_t words;
typedef size_t word_spacing;

#define BYTE_LANES 8
#define WORD_LANES 1

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return tw_load64(text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return TW_EACH_BYTE(value);
}

/* Adding 0x7f carries into the top bit of each lane whose other bits are not all zero. */
TW_INLINE bytes nonzero_tops(bytes lanes) {
    return (((lanes & bytes_splat(0x7f)) + bytes_splat(0x7f)) | lanes) & bytes_splat(0x80);
}

/* The product gathers the eight top bits in one byte. */
TW_INLINE uint64_t bytes_zero(bytes lanes) {
    return (nonzero_tops(lanes) ^ bytes_splat(0x80)) * UINT64_C(0x0002040810204081) >> 56;
}

TW_INLINE bytes bytes_either_zero(bytes one, bytes other) {
    return nonzero_tops(one) & nonzero_tops(other);
}

TW_INLINE uint32_t lowest_bit(uint64_t bits) {
    return (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
}

TW_INLINE bytes bytes_lookup(const uint8_t *table, bytes text) {
    bytes found = 0;
    for (unsigned shift = 0; shift < 64; shift += 8)
        found |= (bytes)table[text >> shift & 0xff] << shift;
    return found;
}

TW_INLINE size_t words_keep(uint32_t *out, words value, words test) {
    *out = value;
    return test != 0;
}

TW_INLINE words words_rotate_right(words value, words count) {
    return value >> (count & 31) | value << (-count & 31);
}

TW_INLINE words words_fetch(const uint32_t *table, const uint32_t *cells) {
    return table[*cells];
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    return stride;
}

TW_INLINE words words_load_spaced(const uint8_t *text, word_spacing spacing, bool wide) {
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

const tw_tier tw_tier_scalar = {.name = "scalar", .isa = TRAWL_ISA_SCALAR, TIER_KERNELS};
