/* Every design has a known cost for each byte, and a guessed number of candidates, each of which
 * has a known cost too. The recipe with the lowest sum wins. */
#include "prefilter/recipe.h"

#include "prefilter/grams.h"
#include "prefilter/shift_or.h"
#include "prefilter/teddy.h"

#include <math.h>

enum {
    MAX_TEDDY_KEYS = 400, /* beyond this its buckets allow nearly everything */
    LEAST_GRAM_BYTES = 3,
    MIN_TABLE_BITS = 12,
    MAX_TABLE_BITS = 28,
    FREE_TABLE_BITS = 22,        /* a larger table may have only 2 to 4 bytes for each gram */
    LONGEST_CUT_FOR_SHIFT_OR = 4 /* after a later cut, the longer keys suit grams better */
};

/* The model flatters a screen that has few keys, so a second screen must promise a clear gain. */
#define PRICE_OF_A_CUT 1.12f

typedef struct choice {
    tw_design design;
    float screening, total;
} choice;

typedef struct chooser {
    const tw_planner *planner;
    float caution;
    bool allows_teddy, allows_tables;
} chooser;

static void consider(choice *best, const chooser *job, tw_design design, float pass_rate) {
    const tw_costs *costs = job->planner->costs;
    const float screening = (float)tw_design_cost(costs, design);
    const float block_bytes = (float)job->planner->block_bytes;
    const float candidates = pass_rate * job->caution;
    const float calls = (float)costs->screen_call +
                        (float)costs->verifier_call * TW_MIN(candidates * block_bytes, 1);
    /* About one candidate in three gets as far as an entry. */
    const float each = (float)(costs->candidate + costs->look_up) + (float)costs->entry / 3;
    const size_t in_a_block = (size_t)(TW_MIN(candidates, 1) * TW_BLOCK_BYTES);
    const float revisiting =
        (float)tw_revisiting_cost(costs, design, in_a_block, TW_BLOCK_BYTES) / TW_BLOCK_BYTES;
    const float total = screening + revisiting + calls / block_bytes + candidates * each;
    if (total < best->total)
        *best = (choice){design, screening, total};
}

static void consider_teddy(choice *best, const chooser *job, tw_census keys) {
#define TEDDY_DESIGN(width, group_count)                                                           \
    {TW_SCREEN_TEDDY, .size = (width), .groups = (group_count)},
    static const tw_design DESIGNS[] = {TW_TEDDY_SIZES(TEDDY_DESIGN)};
    for (size_t at = 0; at < sizeof DESIGNS / sizeof *DESIGNS; at++)
        if ((float)tw_design_cost(job->planner->costs, DESIGNS[at]) < best->total)
            consider(best, job, DESIGNS[at], tw_teddy_pass_rate(keys, DESIGNS[at], job->planner));
}

static void consider_gram_tables(choice *best, const chooser *job, tw_census keys, unsigned size,
                                 unsigned stride) {
    const unsigned key_bits = tw_log2_ceiling(keys.total * stride);
    const unsigned most = TW_MIN(TW_MAX(key_bits + 1, FREE_TABLE_BITS), MAX_TABLE_BITS);
    for (unsigned bits = key_bits; bits <= key_bits + 3; bits++) {
        const tw_design design = {TW_SCREEN_GRAMS, .size = size, .stride = stride,
                                  .table_bits = TW_MIN(TW_MAX(bits, MIN_TABLE_BITS), most)};
        if ((float)tw_design_cost(job->planner->costs, design) < best->total)
            consider(best, job, design, tw_grams_pass_rate(keys, design, job->planner->model));
    }
}

/* The shortest key's bytes are shared between the stride and the gram. */
static void consider_grams(choice *best, const chooser *job, tw_census keys) {
    const size_t longest_stride =
        TW_MIN(tw_less(keys.shortest + 1, LEAST_GRAM_BYTES), TW_MAX_STRIDE);
    for (unsigned stride = (unsigned)longest_stride; stride; stride--) {
        /* Each further word of a gram costs time, and not every list needs it. */
        unsigned size = TW_MIN(keys.shortest + 1 - stride, TW_MAX_GRAM_BYTES);
        for (; size; size = (size - 1) / 4 * 4)
            consider_gram_tables(best, job, keys, size, stride);
    }
}

/* Its total is INFINITY if none costs less than `limit`. */
static choice cheapest_design(const chooser *job, tw_census keys, bool tries_shift_or,
                              float limit) {
    choice best = {.total = limit};
    if (job->allows_tables)
        consider_grams(&best, job, keys);
    if (job->allows_teddy && (keys.total <= MAX_TEDDY_KEYS || !job->allows_tables))
        consider_teddy(&best, job, keys);
    if (job->allows_tables && tries_shift_or && (float)job->planner->costs->shift_or < best.total)
        consider(&best, job, (tw_design){.kind = TW_SCREEN_SHIFT_OR},
                 tw_shift_or_pass_rate(keys, job->planner->model));
    return best.total < limit ? best : (choice){.total = INFINITY};
}

tw_estimate tw_recipe_choose(const tw_split_keys *splits, const tw_planner *planner, float caution,
                             trawl_strategy strategy) {
    const chooser job = {planner, caution, strategy != TRAWL_STRATEGY_GRAMS,
                         strategy == TRAWL_STRATEGY_AUTO || strategy == TRAWL_STRATEGY_GRAMS};
    size_t counts[TW_LONG_KEY + 1];
    tw_count_lengths(counts, splits);
    const tw_census all = tw_census_of(counts, 1, TW_LONG_KEY + 1);
    const choice whole = cheapest_design(&job, all, true, INFINITY);
    tw_estimate best = {{.longer = whole.design}, whole.screening, whole.total / PRICE_OF_A_CUT};
    for (unsigned cut = all.shortest + 1; cut <= TW_LONG_KEY; cut++) {
        if (!counts[cut])
            continue;
        const choice shorter =
            cheapest_design(&job, tw_census_of(counts, 1, cut), true, best.total);
        if (shorter.total == INFINITY)
            break;
        const choice longer =
            cheapest_design(&job, tw_census_of(counts, cut, TW_LONG_KEY + 1),
                            cut <= LONGEST_CUT_FOR_SHIFT_OR, best.total - shorter.total);
        if (longer.total < INFINITY)
            best = (tw_estimate){{cut, shorter.design, longer.design},
                                 shorter.screening + longer.screening,
                                 shorter.total + longer.total};
    }
    return best;
}
