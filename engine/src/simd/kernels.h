/* All the kernels. A tier's file includes this after defining its primitives:
 *
 *   bytes, BYTE_LANES      a vector of bytes that supports & | ^
 *   bytes_splat
 *   bytes_not              zero in the lanes that are not, and something else in those that are
 *   bytes_nonzero          a bit for each lane that is not zero
 *   lookup_table, lookup_table_load, bytes_lookup, words_lookup
 *
 *   words, WORD_LANES      a vector of uint32_t that supports C's operators
 *   words_turn_right
 *   WORDS_FETCH            optional: loads the words of a table that an array of indexes names
 *   words_keep             stores the lanes whose test is not zero, and returns their number
 *
 *   bytes_load_within      loads at an offset. The size is SIZE_MAX if the whole load is readable;
 *                          otherwise the text comes from readable_end, and zeros follow it
 *   words_load_spaced      the same for lanes that word_spacing_for has put `stride` bytes apart;
 *                          `wide` says that this is more than 4
 *   SPACED_REACH(wide)     the bytes that such a load may read */
#include "simd/sift_bytes.h"
#include "simd/sift_grams.h"
#include "simd/walk_lanes.h"

#include "simd/mark.h"
#include "simd/mark_text.h"

#define TIER_KERNELS                                                                               \
    .sift = {[TW_SIEVE_RARE_BYTES] = sift_rare_bytes,                                              \
             [TW_SIEVE_SHUFFLE] = sift_shuffle,                                                    \
             [TW_SIEVE_GRAMS] = sift_grams},                                                       \
    .walk = walk_lanes, .mark_bytes = mark_bytes, .mark_triples = mark_triples,                    \
    .mark_characters = mark_characters, .mark_spaces = mark_spaces, .mark_either = mark_either
