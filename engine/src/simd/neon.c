#include "simd/tier.h"

#if defined(__aarch64__)
#include <arm_neon.h>

typedef uint8x16_t bytes;
typedef uint32x4_t words;
typedef uint8x16_t word_spacing;

#define BYTE_LANES 16
#define WORD_LANES 4

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return vld1q_u8(text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return vdupq_n_u8(value);
}

TW_INLINE uint64_t bytes_zero(bytes lanes) {
    bytes weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    bytes bits = vceqzq_u8(lanes) & weights;
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
}

TW_INLINE uint32_t lowest_bit(uint64_t bits) {
    return (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
}

TW_INLINE size_t words_keep(uint32_t *out, words values, words test) {
    size_t count = 0;
#pragma GCC unroll 4
    for (size_t lane = 0; lane < WORD_LANES; lane++) {
        out[count] = values[lane];
        count += test[lane] != 0;
    }
    return count;
}

TW_INLINE words words_rotate_right(words values, words counts) {
    return values >> (counts & 31) | values << (-counts & 31);
}

TW_INLINE words words_fetch(const uint32_t *table, const uint32_t *cells) {
    return (words){table[cells[0]], table[cells[1]], table[cells[2]], table[cells[3]]};
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    words lanes = {0, 1, 2, 3};
    return vreinterpretq_u8_u32(lanes * ((uint32_t)stride * 0x01010101) + 0x03020100);
}

TW_INLINE words words_load_spaced(const uint8_t *text, word_spacing spacing, bool wide) {
    if (!wide)
        return vreinterpretq_u32_u8(vqtbl1q_u8(bytes_load(text), spacing));
    uint8x16x2_t both = {{bytes_load(text), bytes_load(text + 16)}};
    return vreinterpretq_u32_u8(vqtbl2q_u8(both, spacing));
}

typedef bytes nibble_table;
#define nibble_table_load vld1q_u8
#define bytes_lookup_nibble vqtbl1q_u8
#define bytes_lookup_ascii(table, text) vqtbl1q_u8(table, (text)&bytes_splat(0x8f))
#define bytes_either_zero vminq_u8
#define bytes_shift_right vshrq_n_u8

#include "simd/kernels.h"

const tw_tier tw_tier_neon = {.name = "neon", .isa = TRAWL_ISA_NEON, TIER_KERNELS};
#endif
