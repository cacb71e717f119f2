#include "search/guard.h"

enum {
    LEAST_ALLOWANCE = 400,
    /* Hostile text keeps even a huge automaton in a few cached rows, so it is not taken to cost
     * more than this until its table has really grown. */
    MOST_ASSUMED_COST = 1400,
    /* Far less than a miss takes, since its result serves all later text too. */
    MISS_COST = 15000,
    MOST_SURCHARGE = 30000,
    SAVED_BYTES = 65536, /* credit is kept for this much text, to ride out a burst of matches */
    FIRST_STINT = TW_BLOCK_BYTES,
    LONGEST_STINT = 4 << 20
};

static void allow_for(tw_guard *guard, int64_t automaton_cost) {
    guard->allowance = TW_MAX(guard->allowance, automaton_cost - guard->sieve_cost);
}

void tw_guard_init(tw_guard *guard, const tw_key_set *part) {
    *guard = (tw_guard){.sieve_cost = tw_picoseconds(part->plan.sieve_cost),
                        .allowance = LEAST_ALLOWANCE,
                        .stint = FIRST_STINT};
    allow_for(guard, TW_MIN(tw_picoseconds(part->plan.automaton_cost), MOST_ASSUMED_COST));
    guard->credit = guard->most_credit =
        guard->allowance * SAVED_BYTES + (int64_t)part->keys.longest * 2 * TW_COST_COMPARED_BYTE;
}

/* A stint is twice the last one, unless the filters have held out for longer than that. */
void tw_guard_hand_over(tw_guard *guard) {
    guard->stint = guard->filtered > guard->stint + SAVED_BYTES
                       ? FIRST_STINT
                       : TW_MIN(2 * guard->stint, LONGEST_STINT);
    guard->stint_left = guard->stint;
    guard->filtered = 0;
    guard->credit = guard->allowance * (SAVED_BYTES / 8);
}

void tw_guard_walked(tw_guard *guard, size_t size, uint64_t misses, size_t table_bytes) {
    if (misses)
        allow_for(guard, tw_picoseconds(tw_table_cost(table_bytes)));
    guard->stint_left = tw_less(guard->stint_left, size);
    if (!misses && !guard->surcharge)
        return;
    /* A mean over about the last block. */
    uint64_t total = (uint64_t)guard->surcharge * TW_BLOCK_BYTES + misses * MISS_COST;
    guard->surcharge = (int64_t)TW_MIN(total / (TW_BLOCK_BYTES + size), MOST_SURCHARGE);
}
