/* Building a verifier, the second half of a prefilter, which turns candidates into hits. */
#ifndef TRAWL_PREFILTER_VERIFIER_H
#define TRAWL_PREFILTER_VERIFIER_H

#include "prefilter/entries.h"

/* The bytes that each shape hashes. No key has a shorter head than its shape's size. */
typedef struct tw_shape_sizes {
    unsigned count;
    bool are_tagged; /* by the screen; if not, they grow from each to the next */
    uint32_t sizes[TW_MAX_SHAPES];
} tw_shape_sizes;

/* Returns false when out of memory; free the verifier either way. */
bool tw_verifier_build(tw_verifier *verifier, const tw_split_keys *splits, tw_shape_sizes shapes);
void tw_verifier_free(tw_verifier *verifier);
size_t tw_verifier_bytes(const tw_verifier *verifier);

#endif
