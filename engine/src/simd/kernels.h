/* All the kernels. A tier's file includes this after defining its primitives:
 *
 *   bytes, BYTE_LANES      a vector of bytes that supports & | ^
 *   bytes_load             from any address
 *   bytes_splat            the same byte in each lane
 *   bytes_zero             a bit for each lane that is zero
 *   bytes_either_zero      zero in just the lanes in which one of two vectors is
 *   bytes_shift_right      in lanes of any width, so the caller masks what crosses over
 *
 *   nibble_table           16 bytes, from nibble_table_load
 *   bytes_lookup_nibble    looks up lanes that are below 16
 *   bytes_lookup_ascii     looks up the low four bits, but gives 0 for lanes of 128 and more
 *
 *   TEDDY_INDEX_BITS       optional: the low bits of a byte that one look-up can use, if not 4. The
 *                          tier then has teddy_table, teddy_table_load, teddy_index, teddy_look_up
 *
 *   words, WORD_LANES      a vector of uint32_t that supports C's operators
 *   words_keep             stores the lanes whose test is not zero, and returns their number
 *   words_rotate_right     each lane by its own count, modulo 32
 *   words_fetch            loads the words of a table that an array of indexes names
 *   words_load_spaced      loads lanes that word_spacing_for has put `stride` bytes apart; `wide`
 *                          says that this is more than 4. It may read 128 bytes
 *
 *   lowest_bit             the index of the lowest set bit, or anything for 0 */

#ifndef TEDDY_INDEX_BITS
#define TEDDY_INDEX_BITS 4
#define teddy_table nibble_table
#define teddy_table_load nibble_table_load
#define teddy_index(text) ((text)&bytes_splat(15))
#define teddy_look_up bytes_lookup_nibble
#endif

/* Each caller of a SPECIALISED function gets a copy with its arguments built in. Sanitizers and
 * emulation would take minutes to compile all of those, and their loops unrolled. */
#define PRAGMA(text) _Pragma(#text)
#if defined(TW_INSTRUMENTED) || defined(TW_EMULATE_AVX512)
#define SPECIALISED static __attribute__((noinline))
#define UNROLL(count) PRAGMA(GCC unroll 1)
#else
#define SPECIALISED TW_INLINE
#define UNROLL(count) PRAGMA(GCC unroll count)
#endif

/* Makes the compiler finish a vector before it starts the next. Else it runs out of registers. */
#if defined(__AVX2__) && !defined(TW_EMULATE_AVX512) && BYTE_LANES >= 32
#define BYTES_SETTLE(lanes) __asm__ volatile("" : "+v"(lanes))
#else
#define BYTES_SETTLE(lanes) (void)(lanes)
#endif

/* For the vectors of one step. The portable tier has eight, which would only bloat it. */
#if BYTE_LANES >= 16
#define UNROLL_LANES UNROLL(4)
#else
#define UNROLL_LANES UNROLL(1)
#endif

TW_INLINE uint64_t bytes_nonzero(bytes lanes) {
    return bytes_zero(lanes) ^ UINT64_MAX >> (64 - BYTE_LANES);
}

TW_INLINE words words_load(const uint32_t *values) {
    words lanes;
    memcpy(&lanes, values, sizeof lanes);
    return lanes;
}

TW_INLINE void words_store(uint32_t *values, words lanes) {
    memcpy(values, &lanes, sizeof lanes);
}

TW_INLINE words words_counting(void) {
    static const uint32_t COUNTING[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return words_load(COUNTING);
}

TW_INLINE size_t count_bits(uint64_t bits) {
    return (size_t)__builtin_popcountll(bits);
}

#include "simd/candidates.h"

#include "simd/mark.h"
#include "simd/steps.h"

#include "simd/look_up.h"
#include "simd/mark_text.h"
#include "simd/screen_classes.h"
#include "simd/screen_grams.h"
#include "simd/screen_rare_bytes.h"
#include "simd/screen_shift_or.h"
#include "simd/screen_teddy.h"
#include "simd/walk_lanes.h"

#define TIER_KERNELS                                                                               \
    .teddy_index_bits = TEDDY_INDEX_BITS,                                                          \
    .screen = {[TW_SCREEN_RARE_BYTES] = screen_rare_bytes,                                         \
               [TW_SCREEN_TEDDY] = screen_teddy,                                                   \
               [TW_SCREEN_CLASSES] = screen_classes,                                               \
               [TW_SCREEN_SHIFT_OR] = screen_shift_or,                                             \
               [TW_SCREEN_GRAMS] = screen_grams},                                                  \
    .pass_gate = pass_gate, .look_up = look_up, .walk = walk_lanes,                                \
    .mark_characters = mark_characters, .mark_spaces = mark_spaces, .mark_either = mark_either
