/* Fitting a set of characters into the eight buckets of a tw_triples, so that few others pass. */
#ifndef TRAWL_VIEW_BUCKETS_H
#define TRAWL_VIEW_BUCKETS_H

#include "simd/byte_set.h"

enum {
    TW_FIRST_LEAD = 0xc0,
    TW_LEADS = 64,
    TW_CONTINUATION_ROWS = 4 /* the high halves of a continuation byte, 8 to b */
};

/* For each of the three places, a bit for each low and each high half of a byte that is allowed. */
typedef struct tw_nibbles {
    uint16_t low[TW_TRIPLE_BYTES], high[TW_TRIPLE_BYTES];
} tw_nibbles;

/* The characters so far, grouped by their lead and the high half of their second byte. Starts
 * zeroed. */
typedef struct tw_buckets {
    tw_nibbles groups[TW_LEADS][TW_CONTINUATION_ROWS];
} tw_buckets;

/* Takes the UTF-8 of a character outside ASCII. */
void tw_buckets_add(tw_buckets *buckets, const uint8_t *bytes, size_t length);

/* The text is expected to be full of characters whose lead is one of `common_leads`. */
void tw_buckets_fill(const tw_buckets *buckets, const bool common_leads[256], tw_triples *triples);

#endif
