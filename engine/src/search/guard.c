#include "search/guard.h"

#include <assert.h>

enum {
    SAVED_BYTES = 65536,   /* credit is kept for this much text, to ride out a burst of matches */
    STARTING_BYTES = 8192, /* and a route that takes over gets it for this much */
    REVIEW_BYTES = 32768,
    HIGHEST_COST = 1 << 20, /* more than any automaton takes for a byte */
    FIRST_REST = 65536,
    LONGEST_REST = 4 << 20,
    /* What a route that gave up would have cost is not known. It is taken as so many rivals. */
    GIVING_UP_FACTOR = 3
};

static int64_t expected_cost(const tw_guard *guard, tw_route route) {
    const tw_route_record *record = &guard->records[route];
    return guard->clock < record->rest_end ? record->last_cost : record->least_cost;
}

static tw_route cheapest_but(const tw_guard *guard, tw_route excluded) {
    tw_route best = excluded == TW_ROUTE_AUTOMATON ? TW_ROUTE_GENERAL : TW_ROUTE_AUTOMATON;
    for (tw_route route = 0; route < TW_ROUTE_AUTOMATON; route++)
        if (route != excluded && expected_cost(guard, route) < expected_cost(guard, best))
            best = route;
    return best;
}

static void meet_rival(tw_guard *guard) {
    guard->rival_cost = expected_cost(guard, cheapest_but(guard, guard->current));
    guard->rival_cost = TW_MIN(guard->rival_cost, HIGHEST_COST);
    guard->most_credit = guard->rival_cost * SAVED_BYTES + guard->reserve;
    guard->next_review = guard->clock + REVIEW_BYTES;
}

static void take_over(tw_guard *guard, tw_route route) {
    assert(guard->records[route].least_cost < TW_CLOSED);
    guard->current = route;
    guard->is_untried = true;
    guard->took_over_at = guard->recent_start = guard->clock;
    guard->recent_cost = 0;
    meet_rival(guard);
    guard->credit = guard->rival_cost * STARTING_BYTES;
}

static void hand_over(tw_guard *guard, int64_t last_cost) {
    tw_route_record *record = &guard->records[guard->current];
    const bool held_out = guard->clock - guard->took_over_at > record->rest;
    if (guard->clock >= record->rest_end || held_out)
        record->rest = held_out ? record->rest / 4 : record->rest * 4;
    record->rest = TW_MIN(TW_MAX(record->rest, FIRST_REST), LONGEST_REST);
    record->rest_end = guard->clock + record->rest;
    record->last_cost = last_cost;
    take_over(guard, cheapest_but(guard, guard->current));
}

void tw_guard_init(tw_guard *guard, const int64_t least_costs[TW_ROUTES], int64_t reserve) {
    *guard = (tw_guard){.reserve = reserve};
    for (tw_route route = 0; route < TW_ROUTES; route++)
        guard->records[route].least_cost = least_costs[route];
    take_over(guard, cheapest_but(guard, TW_ROUTES));
    guard->credit += reserve;
}

void tw_guard_replace(tw_guard *guard, tw_route route, int64_t least_cost) {
    guard->records[route] = (tw_route_record){.least_cost = least_cost};
    if (least_cost < TW_CLOSED)
        take_over(guard, route);
    else if (route == guard->current)
        take_over(guard, cheapest_but(guard, route));
    else
        meet_rival(guard);
}

/* The route's cost at least triples each time, so the automaton's turn comes within a few. */
void tw_guard_give_up(tw_guard *guard) {
    hand_over(guard, guard->rival_cost * GIVING_UP_FACTOR);
}

void tw_guard_review(tw_guard *guard) {
    const uint64_t recent_bytes = guard->clock - guard->recent_start;
    const int64_t mean_cost = guard->recent_cost / (int64_t)TW_MAX(recent_bytes, 1);
    if (guard->credit < 0) {
        hand_over(guard, mean_cost);
        return;
    }
    /* The automaton's least cost is only a guess, which a warm one may beat. */
    tw_route_record *record = &guard->records[guard->current];
    if (guard->current == TW_ROUTE_AUTOMATON && recent_bytes >= REVIEW_BYTES)
        record->least_cost = TW_MIN(record->least_cost, mean_cost);
    if (recent_bytes > SAVED_BYTES) {
        guard->recent_start += recent_bytes / 2;
        guard->recent_cost /= 2;
    }
    meet_rival(guard);
    guard->credit = TW_MIN(guard->credit, guard->most_credit);
}
