/* A plan is a few prefilters that together find all keys of a pool. */
#ifndef TRAWL_PREFILTER_PLAN_H
#define TRAWL_PREFILTER_PLAN_H

#include "prefilter/align.h"
#include "prefilter/prefilter.h"
#include "prefilter/recipe.h"
#include "prefilter/sort_hits.h"

enum {
    TW_MAX_PREFILTERS = 3 /* for the aligned keys, and for the shorter and longer of the others */
};

typedef struct tw_plan {
    size_t count;
    int64_t screening; /* picoseconds for each byte, if nothing passes */
    bool borrows;      /* its tables are another plan's */
    tw_prefilter prefilters[];
} tw_plan;

typedef struct tw_plan_request {
    tw_alignment alignment;
    tw_design aligned; /* rare bytes or classes */
    float caution;
    trawl_strategy strategy;
    const tw_recipe *recipe; /* if not NULL, it is taken as it is */
    int64_t limit;           /* if not 0, a plan whose screening costs this much is of no use */
} tw_plan_request;

/* Sets `*plan` to NULL if the keys do not suit the request. Returns false when out of memory. */
bool tw_plan_build(tw_plan **plan, const tw_planner *planner, tw_plan_request request);

/* The same plan with fewer tests in its screen, for text on which those pass little enough. It
 * borrows the tables. `*narrowed` is NULL if the plan has no test to spare. */
bool tw_plan_narrow(tw_plan **narrowed, const tw_plan *plan, const tw_costs *costs);

/* These accept NULL. */
void tw_plan_free(tw_plan *plan);
size_t tw_plan_bytes(const tw_plan *plan);

/* All distinct keys of a pool, not yet split. Free `items`; it is NULL when out of memory. */
tw_split_keys tw_pool_splits(const tw_key_pool *pool);

/* Leaves the block's hits in the workspace, in the order of their ends. Returns false if the hunt
 * was given up. */
TW_INLINE bool tw_plan_search(const tw_plan *plan, tw_hunt *hunt) {
    hunt->hit_count = 0;
    for (size_t at = 0; at < plan->count; at++)
        if (!tw_prefilter_search(&plan->prefilters[at], hunt))
            return false;
    if (hunt->hit_count > 1)
        tw_sort_hits(hunt->workspace->hits, hunt->hit_count, hunt->workspace->spare_hits);
    return true;
}

#endif
