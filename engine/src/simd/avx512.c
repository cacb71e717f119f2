/* AVX-512 with VBMI. The tests also build this file on SIMDe, which runs it on any CPU. */
#include "simd/tier.h"

#if defined(__x86_64__)
#ifdef TW_EMULATE_AVX512
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>
#else
#include <immintrin.h>
#endif

typedef __m512i bytes;
typedef uint32_t words __attribute__((vector_size(64)));
typedef __m512i word_spacing;

#define BYTE_LANES 64
#define WORD_LANES 16

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return _mm512_loadu_si512(text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return _mm512_set1_epi8((char)value);
}

TW_INLINE uint64_t bytes_zero(bytes lanes) {
    return _mm512_cmpeq_epi8_mask(lanes, bytes_splat(0));
}

/* The compiler knows that this is what tzcnt does. */
TW_INLINE uint32_t lowest_bit(uint64_t bits) {
    return bits ? (uint32_t)__builtin_ctzll(bits) : 64;
}

TW_INLINE size_t words_keep(uint32_t *out, words values, words test) {
    const uint16_t kept = _mm512_test_epi32_mask((__m512i)test, (__m512i)test);
    /* Merging into `values` avoids a false dependency that the zeroing form has on Zen. */
    _mm512_storeu_si512(out, _mm512_mask_compress_epi32((__m512i)values, kept, (__m512i)values));
    return (size_t)__builtin_popcount(kept);
}

TW_INLINE words words_rotate_right(words values, words counts) {
    return (words)_mm512_rorv_epi32((__m512i)values, (__m512i)counts);
}

TW_INLINE words words_fetch(const uint32_t *table, const uint32_t *cells) {
#define FOUR(at)                                                                                   \
    table[cells[at]], table[cells[(at) + 1]], table[cells[(at) + 2]], table[cells[(at) + 3]]
    return (words){FOUR(0), FOUR(4), FOUR(8), FOUR(12)};
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    words lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (__m512i)(lanes * ((uint32_t)stride * 0x01010101) + 0x03020100);
}

TW_INLINE words words_load_spaced(const uint8_t *text, word_spacing spacing, bool wide) {
    if (!wide)
        return (words)_mm512_permutexvar_epi8(spacing, bytes_load(text));
    return (words)_mm512_permutex2var_epi8(bytes_load(text), spacing, bytes_load(text + 64));
}

typedef bytes nibble_table;
#define nibble_table_load(table) _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)(table)))
#define bytes_lookup_nibble _mm512_shuffle_epi8
#define bytes_lookup_ascii _mm512_shuffle_epi8
#define bytes_either_zero _mm512_min_epu8
#define bytes_shift_right _mm512_srli_epi16

/* vpermb looks up six bits, and ignores the others by itself. */
#define TEDDY_INDEX_BITS 6
#define teddy_table bytes
#define teddy_table_load bytes_load
#define teddy_index(text) (text)
#define teddy_look_up(table, index) _mm512_permutexvar_epi8(index, table)

#include "simd/kernels.h"

const tw_tier tw_tier_avx512 = {.name = "avx512", .isa = TRAWL_ISA_AVX512, TIER_KERNELS};
#endif
