#include "simd/tier.h"

#if defined(__x86_64__)
#include <immintrin.h>

typedef __m512i bytes;
typedef uint32_t words __attribute__((vector_size(64)));
typedef __m512i word_spacing;
typedef struct lookup_table {
    __m512i low, high;
} lookup_table;

#define BYTE_LANES 64
#define WORD_LANES 16
#define SPACED_REACH(wide) ((wide) ? 128 : 64)

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return _mm512_loadu_si512(text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return _mm512_set1_epi8((char)value);
}

TW_INLINE bytes bytes_not(bytes lanes) {
    return _mm512_subs_epu8(bytes_splat(1), lanes);
}

TW_INLINE uint64_t bytes_nonzero(bytes lanes) {
    return _mm512_test_epi8_mask(lanes, lanes);
}

TW_INLINE lookup_table lookup_table_load(const uint8_t *table) {
    return (lookup_table){bytes_load(table), bytes_load(table + 64)};
}

TW_INLINE bytes bytes_lookup(lookup_table table, bytes text) {
    return _mm512_permutex2var_epi8(table.low, text, table.high);
}

/* Masked loads read the end of the text where it lies. */
TW_INLINE const uint8_t *readable_end(const uint8_t *text, size_t size, uint8_t *spare,
                                      size_t reach) {
    (void)size, (void)spare, (void)reach;
    return text;
}

TW_INLINE bytes bytes_load_within(const uint8_t *text, size_t at, size_t size) {
    if (size == SIZE_MAX)
        return bytes_load(text + at);
    __mmask64 real = _bzhi_u64(UINT64_MAX, (unsigned)TW_MIN(tw_less(size, at), BYTE_LANES));
    return _mm512_maskz_loadu_epi8(real, text + TW_MIN(at, size));
}

TW_INLINE words words_lookup(lookup_table table, words text) {
    return (words)bytes_lookup(table, (bytes)text);
}

TW_INLINE words words_turn_right(words values, words turns) {
    return (words)_mm512_rorv_epi32((__m512i)values, (__m512i)turns);
}

TW_INLINE size_t words_keep(uint32_t *out, words values, words test) {
    __mmask16 kept = _mm512_test_epi32_mask((__m512i)test, (__m512i)test);
    /* Merging into `values` avoids a false dependency that the zeroing form has on Zen. */
    _mm512_storeu_si512(out, _mm512_mask_compress_epi32((__m512i)values, kept, (__m512i)values));
    return (size_t)__builtin_popcount(kept);
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    words lanes = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return (__m512i)(lanes * ((uint32_t)stride * 0x01010101) + 0x03020100);
}

TW_INLINE words words_load_spaced(const uint8_t *text, size_t at, size_t size, word_spacing spacing,
                                  bool wide) {
    bytes low = bytes_load_within(text, at, size);
    if (!wide)
        return (words)_mm512_permutexvar_epi8(spacing, low);
    return (words)_mm512_permutex2var_epi8(low, spacing, bytes_load_within(text, at + 64, size));
}

typedef bytes nibble_table;
#define nibble_table_load(table) _mm512_broadcast_i32x4(_mm_loadu_si128((const __m128i *)(table)))
#define bytes_lookup_nibble _mm512_shuffle_epi8
#define bytes_lookup_ascii _mm512_shuffle_epi8
#define bytes_shift_right _mm512_srli_epi16

#include "simd/kernels.h"

const tw_tier tw_tier_avx512 = {.name = "avx512",
                                .lookup_kind = TW_LOOKUP_SEVEN_BITS,
                                .costs = {.rare_bytes = 0.012f, .lookup = 0.005f, .probe = 0.38f},
                                TIER_KERNELS};
#endif
