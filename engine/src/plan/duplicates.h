/* An index of the keys that have many duplicates, by tag and boundary. When 10,000 customers list
 * the same word, a scan for one of them must not go through the others at each hit. */
#ifndef TRAWL_PLAN_DUPLICATES_H
#define TRAWL_PLAN_DUPLICATES_H

#include "keys/keys.h"
#include "plan/ids.h"
#include "text/boundary.h"

#define TW_NO_KEY UINT32_MAX

enum {
    TW_FEW_DUPLICATES = 4 /* so many equal keys are tried one by one, and are not in the index */
};

typedef struct tw_duplicate {
    uint64_t class; /* its boundary, and one of its tags or none */
    uint32_t key;
    uint32_t first; /* of the keys that are equal to it */
} tw_duplicate;

/* Starts zeroed. */
typedef struct tw_duplicates {
    tw_duplicate *items; /* by class, then key */
    size_t count;
} tw_duplicates;

/* `boundaries` are those of the keys. Returns false when out of memory. */
bool tw_duplicates_build(tw_duplicates *index, const tw_keys *keys, tw_ids ids,
                         tw_boundaries boundaries);

/* The lowest key from `from` on that equals the key `first`, has one of the boundaries and passes
 * the filter; TW_NO_KEY if there is none. */
uint32_t tw_duplicates_next(const tw_duplicates *index, uint32_t first, uint32_t from,
                            tw_boundaries boundaries, const tw_tag_filter *tags);

#endif
