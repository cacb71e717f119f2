/* The guard decides, block by block, between a part's filters and its automaton.
 *
 * Each byte earns the filters what the automaton would have cost, and confirming spends it. When
 * the credit runs out the automaton takes the block and a stint after it, and then the filters try
 * again. So filters never cost more than a constant for each byte. Costs are in picoseconds. */
#ifndef TRAWL_SEARCH_GUARD_H
#define TRAWL_SEARCH_GUARD_H

#include "search/dictionary.h"

typedef struct tw_guard {
    int64_t credit, most_credit;
    int64_t sieve_cost;
    int64_t allowance; /* what the automaton costs a byte, beyond what the sieves do */
    int64_t surcharge; /* what memoising has lately added to that */
    uint64_t stint_left, stint;
    uint64_t filtered; /* bytes since the last stint */
} tw_guard;

void tw_guard_init(tw_guard *guard, const tw_key_set *part);

/* The credit for filtering `size` more bytes. */
static inline int64_t tw_guard_credit(const tw_guard *guard, size_t size) {
    return guard->credit + (int64_t)size * (guard->allowance + guard->surcharge);
}

static inline void tw_guard_filtered(tw_guard *guard, size_t size, int64_t credit) {
    guard->credit = TW_MIN(credit, guard->most_credit);
    guard->filtered += size;
    /* The surcharge fades over a few MiB, so that a memo which was cold gets another chance. */
    if ((guard->filtered - size) >> 18 != guard->filtered >> 18)
        guard->surcharge -= guard->surcharge / 8;
}

/* The filters gave up. */
void tw_guard_hand_over(tw_guard *guard);

/* The automaton read `size` bytes, missed so often, and has a table of `table_bytes` now. */
void tw_guard_walked(tw_guard *guard, size_t size, uint64_t misses, size_t table_bytes);

#endif
