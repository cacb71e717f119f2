/* Knuth-Morris-Pratt: the automaton for a single key, in four bytes for each of the key's. */
#ifndef TRAWL_AUTOMATON_KMP_H
#define TRAWL_AUTOMATON_KMP_H

#include "keys/keys.h"

/* Returns length + 1 entries, or NULL when out of memory. After a mismatch at key[j] the search
 * goes on at next[j], or at the next byte of text if that is -1. After a match it goes on at
 * next[length]. */
int32_t *tw_kmp_table(const uint8_t *key, size_t length);

/* Reads `size` bytes for the first key, of which `*matched` bytes are matched before and after.
 * Returns the number of hits. */
size_t tw_kmp_search(const tw_keys *keys, const int32_t *next, uint32_t *matched,
                     const uint8_t *text, size_t size, tw_hit *hits);

#endif
