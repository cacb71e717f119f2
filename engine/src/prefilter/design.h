/* What the builders of screens have in common. */
#ifndef TRAWL_PREFILTER_DESIGN_H
#define TRAWL_PREFILTER_DESIGN_H

#include "prefilter/costs.h"
#include "prefilter/model.h"
#include "prefilter/verifier.h"

typedef struct tw_planner {
    const tw_key_pool *pool;
    const tw_model *model;
    const tw_tier *tier;
    const tw_costs *costs;
    size_t block_bytes; /* the usual size of a block, over which the cost of a call is spread */
    bool (*is_cancelled)(void *context); /* or NULL; once true, it stays so */
    void *cancel_context;
} tw_planner;

/* For a loop over keys, which fails as if out of memory when this is true. */
static inline bool tw_planner_gives_up(const tw_planner *planner, size_t key) {
    const size_t KEYS_BETWEEN_CHECKS = 32768; /* some 10 ms */
    return (key + 1) % KEYS_BETWEEN_CHECKS == 0 && planner->is_cancelled &&
           planner->is_cancelled(planner->cancel_context);
}

enum {
    /* No screen gains from more of a key, so the census counts longer ones as this long. */
    TW_LONG_KEY = TW_MAX_GRAM_BYTES + TW_MAX_STRIDE - 1
};

/* Some keys, by their lengths. */
typedef struct tw_census {
    const size_t *counts;
    unsigned shortest, end; /* the lengths that count; some key has the first */
    size_t total;
} tw_census;

/* `counts` has TW_LONG_KEY + 1 entries. If no key has a length from `first` to before `end`, the
 * total is 0. */
tw_census tw_census_of(const size_t *counts, unsigned first, unsigned end);
void tw_count_lengths(size_t *counts, const tw_split_keys *splits);

/* Fills a zeroed screen, gives each key its head, unless it is aligned already, and its shape,
 * and says what sizes the shapes have. Returns false if it cannot: see each builder. */
typedef bool tw_screen_builder(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                               tw_design design, const tw_planner *planner);

/* Gives each key the longest shape that its head allows. Shapes grow by half each, until they
 * tell the keys apart. */
tw_shape_sizes tw_shapes_by_head(tw_split_keys *splits, const tw_model *model);

#endif
