/* A Bloom filter of the short pieces of some keys. An exception that covers a match either is as
 * long as the match, or holds one of its ends together with the byte beyond it. So a few look-ups
 * show, for most matches, that no search for exceptions is needed. */
#ifndef TRAWL_PLAN_PIECES_H
#define TRAWL_PLAN_PIECES_H

#include "keys/keys.h"

/* Starts zeroed. */
typedef struct tw_pieces {
    uint64_t *bits;
    unsigned index_bits;
} tw_pieces;

/* Returns false when out of memory. */
bool tw_pieces_build(tw_pieces *pieces, const tw_keys *const *key_sets, size_t count);

size_t tw_pieces_bytes(const tw_pieces *pieces);

/* False if no key occurs in the text around the span from `start` to `end`, or exactly there. */
bool tw_pieces_may_cover(const tw_pieces *pieces, const uint8_t *text, size_t size, size_t start,
                         size_t end);

#endif
