/* The cost model that chooses filters for a set of keys. Costs are nanoseconds for each byte of
 * text. They are guesses about unseen text; the guard corrects them while scanning. */
#ifndef TRAWL_PLAN_PLAN_H
#define TRAWL_PLAN_PLAN_H

#include "filter/filter.h"

typedef struct tw_plan {
    tw_filter_design filters[TW_MAX_FILTERS]; /* from the shortest keys to the longest */
    size_t filter_count;                      /* 0: the automaton reads everything */
    bool wants_gates;  /* the sieves cost enough that a look at an affix can pay */
    float sieve_cost;  /* of the filters, if nothing passes */
    float filter_cost; /* of the best filters, whether chosen or not */
    float automaton_cost;
} tw_plan;

static inline int64_t tw_picoseconds(float nanoseconds) {
    return (int64_t)(nanoseconds * 1000);
}

/* The cost of an automaton whose table has this size. */
float tw_table_cost(uint64_t bytes);

/* Returns false when out of memory. */
bool tw_plan_choose(tw_plan *plan, const tw_model *model, const tw_tier *tier,
                    trawl_strategy strategy);

#endif
