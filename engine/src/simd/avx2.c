#include "simd/tier.h"

#if defined(__x86_64__)
#include <immintrin.h>

typedef __m256i bytes;
typedef uint32_t words __attribute__((vector_size(32)));
typedef struct word_spacing {
    __m256i picks;
    size_t stride;
} word_spacing;

#define BYTE_LANES 32
#define WORD_LANES 8

TW_INLINE bytes bytes_load(const uint8_t *text) {
    return _mm256_loadu_si256((const __m256i *)text);
}

TW_INLINE bytes bytes_splat(uint8_t value) {
    return _mm256_set1_epi8((char)value);
}

TW_INLINE uint64_t bytes_zero(bytes lanes) {
    return (uint32_t)_mm256_movemask_epi8(_mm256_cmpeq_epi8(lanes, bytes_splat(0)));
}

TW_INLINE uint32_t lowest_bit(uint64_t bits) {
    return (uint32_t)_tzcnt_u64(bits);
}

/* For each set of kept lanes, their numbers in order, a byte each. */
#define BIT(set, lane) ((set) >> (lane)&1)
#define BELOW(set, lane) __builtin_popcount((set) & ((1 << (lane)) - 1))
#define PLACE(set, lane) ((uint64_t)(BIT(set, lane) * (lane)) << 8 * BELOW(set, lane))
#define ORDER(set)                                                                                 \
    (PLACE(set, 1) | PLACE(set, 2) | PLACE(set, 3) | PLACE(set, 4) | PLACE(set, 5) |               \
     PLACE(set, 6) | PLACE(set, 7))
#define ORDERS_4(set) ORDER(set), ORDER((set) + 1), ORDER((set) + 2), ORDER((set) + 3)
#define ORDERS_16(set) ORDERS_4(set), ORDERS_4((set) + 4), ORDERS_4((set) + 8), ORDERS_4((set) + 12)
#define ORDERS_64(set)                                                                             \
    ORDERS_16(set), ORDERS_16((set) + 16), ORDERS_16((set) + 32), ORDERS_16((set) + 48)
static const uint64_t KEPT_LANES[256] = {ORDERS_64(0), ORDERS_64(64), ORDERS_64(128),
                                         ORDERS_64(192)};

/* Every test is a small number, so a signed comparison will do. */
TW_INLINE size_t words_keep(uint32_t *out, words values, words test) {
    __m256i passed = _mm256_cmpgt_epi32((__m256i)test, bytes_splat(0));
    unsigned kept = (unsigned)_mm256_movemask_ps((__m256)passed);
    __m256i order = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)&KEPT_LANES[kept]));
    _mm256_storeu_si256((__m256i *)out, _mm256_permutevar8x32_epi32((__m256i)values, order));
    return (size_t)__builtin_popcount(kept);
}

TW_INLINE words words_rotate_right(words values, words counts) {
    counts &= 31;
    return values >> counts | (words)_mm256_sllv_epi32((__m256i)values, (__m256i)(32 - counts));
}

TW_INLINE bytes load_halves(const uint8_t *low, const uint8_t *high) {
    return _mm256_loadu2_m128i((const __m128i *)high, (const __m128i *)low);
}

TW_INLINE __m128i fetch_four(const uint32_t *table, const uint32_t *cells) {
    __m128i found = _mm_cvtsi32_si128((int)table[cells[0]]);
    found = _mm_insert_epi32(found, (int)table[cells[1]], 1);
    found = _mm_insert_epi32(found, (int)table[cells[2]], 2);
    return _mm_insert_epi32(found, (int)table[cells[3]], 3);
}

TW_INLINE words words_fetch(const uint32_t *table, const uint32_t *cells) {
    return (words)_mm256_set_m128i(fetch_four(table, cells + 4), fetch_four(table, cells));
}

TW_INLINE word_spacing word_spacing_for(size_t stride) {
    words lanes = {0, 1, 2, 3, 0, 1, 2, 3};
    return (word_spacing){(__m256i)(lanes * ((uint32_t)stride * 0x01010101) + 0x03020100), stride};
}

/* A shuffle stays within 16 bytes, which hold four lanes, or only two when they are wide apart. */
TW_INLINE words words_load_spaced(const uint8_t *text, word_spacing spacing, bool wide) {
    size_t stride = spacing.stride;
    __m256i first = _mm256_shuffle_epi8(load_halves(text, text + 4 * stride), spacing.picks);
    if (!wide)
        return (words)first;
    __m256i second = load_halves(text + 2 * stride, text + 6 * stride);
    return (words)_mm256_unpacklo_epi64(first, _mm256_shuffle_epi8(second, spacing.picks));
}

typedef bytes nibble_table;
#define nibble_table_load(table)                                                                   \
    _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)(table)))
#define bytes_lookup_nibble _mm256_shuffle_epi8
#define bytes_lookup_ascii _mm256_shuffle_epi8
#define bytes_either_zero _mm256_min_epu8
#define bytes_shift_right _mm256_srli_epi16

#include "simd/kernels.h"

const tw_tier tw_tier_avx2 = {.name = "avx2", .isa = TRAWL_ISA_AVX2, TIER_KERNELS};
#endif
