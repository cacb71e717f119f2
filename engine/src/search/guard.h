/* The guard decides, block by block, which route a searcher takes: one of its plans, or the
 * automaton. It goes by what each has cost on the real text.
 *
 * Each byte earns the current route what its cheapest rival would have cost, and the route spends
 * what it really costs. When this credit runs out, the rival takes over. The automaton is always a
 * rival, so no plan can spend more than a constant for each byte, and time stays linear.
 *
 * A route that has lost rests for a while, during which its last cost stands. After that it is
 * credited with the least it can cost, so it gets another try. Each quick loss makes its next rest
 * longer, which keeps the tries cheap, and the longest rest bounds how long one text can slow down
 * the next. All costs are in picoseconds, and are counted, not timed. */
#ifndef TRAWL_SEARCH_GUARD_H
#define TRAWL_SEARCH_GUARD_H

#include "base/bytes.h"

typedef enum tw_route {
    TW_ROUTE_LEARNED, /* the searcher's own plan */
    TW_ROUTE_HOPEFUL, /* the dictionary's plan for text that is unlike its keys */
    TW_ROUTE_GENERAL, /* the dictionary's plan for any text */
    TW_ROUTE_AUTOMATON,
    TW_ROUTES
} tw_route;

#define TW_CLOSED (INT64_C(1) << 40) /* the least cost of a route that does not exist */

typedef struct tw_route_record {
    int64_t least_cost, last_cost; /* for each byte */
    uint64_t rest, rest_end;       /* in bytes, and on the guard's clock */
} tw_route_record;

typedef struct tw_guard {
    tw_route current;
    bool is_untried; /* no block has gone by the current route since it took over */
    int64_t credit, most_credit;
    int64_t rival_cost;
    int64_t reserve; /* credit for comparing the longest key */
    uint64_t clock;  /* bytes searched */
    uint64_t next_review, took_over_at;
    uint64_t recent_start; /* `recent_cost` has been spent since then */
    int64_t recent_cost;
    tw_route_record records[TW_ROUTES];
} tw_guard;

void tw_guard_init(tw_guard *guard, const int64_t least_costs[TW_ROUTES], int64_t reserve);

/* Forgets a route's record. Unless it is closed, it takes over. */
void tw_guard_replace(tw_guard *guard, tw_route route, int64_t least_cost);

/* What the current route may spend on a block. It is twice what it earns, since giving up in the
 * middle of a block wastes what was done. */
static inline int64_t tw_guard_budget(const tw_guard *guard, size_t size) {
    return guard->credit + 2 * (int64_t)size * guard->rival_cost;
}

/* The current route has given a block up. Another is current afterwards. */
void tw_guard_give_up(tw_guard *guard);

void tw_guard_review(tw_guard *guard);

/* The current route has searched a block. */
static inline void tw_guard_pay(tw_guard *guard, size_t size, int64_t cost) {
    guard->clock += size;
    guard->recent_cost += cost;
    guard->credit += (int64_t)size * guard->rival_cost - cost;
    if (TW_UNLIKELY(guard->credit < 0 || guard->clock >= guard->next_review))
        tw_guard_review(guard);
}

#endif
