#include "prefilter/plan.h"

#include "base/memory.h"
#include "prefilter/classes.h"
#include "prefilter/grams.h"
#include "prefilter/rare_bytes.h"
#include "prefilter/shift_or.h"
#include "prefilter/teddy.h"

#include <stdlib.h>

#define PLAN_BYTES (sizeof(tw_plan) + TW_MAX_PREFILTERS * sizeof(tw_prefilter))

static tw_screen_builder *const BUILDERS[TW_SCREEN_KINDS] = {
    [TW_SCREEN_RARE_BYTES] = tw_rare_bytes_build,
    [TW_SCREEN_TEDDY] = tw_teddy_build,
    [TW_SCREEN_CLASSES] = tw_classes_build,
    [TW_SCREEN_SHIFT_OR] = tw_shift_or_build,
    [TW_SCREEN_GRAMS] = tw_grams_build};

tw_split_keys tw_pool_splits(const tw_key_pool *pool) {
    tw_split_keys splits = {pool, malloc(pool->distinct * sizeof(tw_split_key)), 0};
    for (uint32_t set = 0; splits.items && set < pool->set_count; set++)
        for (uint32_t key = 0; key < pool->sets[set]->count; key++)
            if (tw_key_is_first(pool->sets[set], key))
                splits.items[splits.count++] = (tw_split_key){.key = set << TW_KEY_SET_SHIFT | key};
    return splits;
}

/* Takes the keys that have a head out of `rest`. Those that are taken stay in their order. */
static tw_split_keys take_headed(tw_split_keys *rest) {
    tw_split_keys taken = {rest->pool, rest->items, 0};
    for (size_t at = 0; at < rest->count; at++) {
        const tw_split_key split = rest->items[at];
        if (!split.head)
            continue;
        rest->items[at] = taken.items[taken.count];
        taken.items[taken.count++] = split;
    }
    rest->items += taken.count;
    rest->count -= taken.count;
    return taken;
}

static tw_split_keys take_aligned(tw_split_keys *rest, tw_alignment alignment,
                                  const tw_planner *planner) {
    /* After a cancel the rest are left over, and their builder fails. */
    for (size_t at = 0; alignment.kind && at < rest->count && !tw_planner_gives_up(planner, at);
         at++)
        rest->items[at].head = tw_align(alignment, tw_key_at(rest, at), planner);
    return alignment.kind ? take_headed(rest) : (tw_split_keys){0};
}

static tw_split_keys take_longer(tw_split_keys *rest, unsigned cut) {
    for (size_t at = 0; at < rest->count; at++)
        rest->items[at].head = !cut || tw_key_at(rest, at).length >= cut;
    return take_headed(rest);
}

static bool add_screen(tw_plan *plan, tw_shape_sizes *shapes, tw_split_keys *splits,
                       tw_design design, const tw_planner *planner) {
    tw_prefilter *prefilter = &plan->prefilters[plan->count++];
    tw_screen *screen = &prefilter->screen;
    screen->kind = design.kind;
    if (!BUILDERS[design.kind](screen, shapes, splits, design, planner))
        return false;
    prefilter->kernel = planner->tier->screen[design.kind];
    prefilter->design = design;
    if (design.kind == TW_SCREEN_RARE_BYTES)
        prefilter->design.size = screen->rare.count;
    prefilter->cost = design.kind == TW_SCREEN_CLASSES
                          ? tw_classes_cost(planner->costs, &screen->classes)
                          : tw_design_cost(planner->costs, prefilter->design);
    plan->screening += prefilter->cost;
    return true;
}

static bool add_prefilter(tw_plan *plan, tw_split_keys splits, tw_design design,
                          const tw_planner *planner) {
    tw_shape_sizes shapes;
    return !splits.count ||
           (add_screen(plan, &shapes, &splits, design, planner) &&
            tw_verifier_build(&plan->prefilters[plan->count - 1].verifier, &splits, shapes));
}

/* A list with a pivot often has one odd entry, such as its heading. */
static bool add_lone_key(tw_plan *plan, tw_split_keys key, const tw_planner *planner) {
    const tw_alignment at_its_rarest = {.kind = TW_ALIGN_ONE_KEY};
    key.items->head = tw_align(at_its_rarest, tw_key_at(&key, 0), planner);
    return add_prefilter(plan, key, (tw_design){TW_SCREEN_RARE_BYTES, .size = TW_MAX_RARE_BYTES},
                         planner);
}

typedef enum outcome {
    BUILT,
    UNSUITABLE,
    OUT_OF_MEMORY
} outcome;

/* The verifiers take longest to build, so a plan that is of no use is dropped before them. */
static outcome fill(tw_plan *plan, tw_split_keys rest, const tw_planner *planner,
                    tw_plan_request request) {
    tw_split_keys aligned = take_aligned(&rest, request.alignment, planner);
    tw_estimate others = {0};
    if (request.recipe)
        others.recipe = *request.recipe;
    else if (rest.count)
        others = tw_recipe_choose(&rest, planner, request.caution, request.strategy);
    const int64_t limit = request.limit ? request.limit - (int64_t)others.screening : INT64_MAX;
    if (limit <= 0)
        return UNSUITABLE;
    if (request.alignment.kind) {
        tw_shape_sizes shapes;
        if (!aligned.count || !add_screen(plan, &shapes, &aligned, request.aligned, planner) ||
            plan->screening >= limit)
            return UNSUITABLE;
        if (!tw_verifier_build(&plan->prefilters[0].verifier, &aligned, shapes))
            return OUT_OF_MEMORY;
        if (rest.count == 1)
            return add_lone_key(plan, rest, planner) ? BUILT : OUT_OF_MEMORY;
    }
    const tw_split_keys longer = take_longer(&rest, others.recipe.cut);
    const bool built = add_prefilter(plan, rest, others.recipe.shorter, planner) &&
                       add_prefilter(plan, longer, others.recipe.longer, planner);
    return built ? BUILT : OUT_OF_MEMORY;
}

bool tw_plan_build(tw_plan **plan, const tw_planner *planner, tw_plan_request request) {
    const tw_split_keys splits = tw_pool_splits(planner->pool);
    *plan = calloc(1, PLAN_BYTES);
    const outcome result =
        splits.items && *plan ? fill(*plan, splits, planner, request) : OUT_OF_MEMORY;
    free(splits.items);
    if (result != BUILT) {
        tw_plan_free(*plan);
        *plan = NULL;
    }
    return result != OUT_OF_MEMORY;
}

/* A smaller design that has a kernel for any spacing that this one has; or the same one. */
static tw_design narrower(tw_design design) {
    if (design.kind == TW_SCREEN_RARE_BYTES && design.size > 2)
        design.size = 2;
    else if (design.kind == TW_SCREEN_TEDDY && design.size > 4)
        design.size = design.size > 6 ? 6 : 4;
    return design;
}

bool tw_plan_narrow(tw_plan **narrowed, const tw_plan *plan, const tw_costs *costs) {
    const tw_design design = narrower(plan->prefilters[0].design);
    *narrowed = NULL;
    if (plan->count > 1 || design.size == plan->prefilters[0].design.size)
        return true;
    *narrowed = malloc(PLAN_BYTES);
    if (!*narrowed)
        return false;
    tw_prefilter *prefilter = (*narrowed)->prefilters;
    *prefilter = plan->prefilters[0];
    prefilter->design = design;
    prefilter->cost = tw_design_cost(costs, design);
    if (design.kind == TW_SCREEN_TEDDY)
        prefilter->screen.teddy.width = design.size;
    else
        prefilter->screen.rare.count = design.size;
    **narrowed = (tw_plan){.count = 1, .screening = prefilter->cost, .borrows = true};
    return true;
}

void tw_plan_free(tw_plan *plan) {
    for (size_t at = 0; plan && !plan->borrows && at < plan->count; at++) {
        tw_verifier_free(&plan->prefilters[at].verifier);
        free(plan->prefilters[at].screen.table);
    }
    free(plan);
}

size_t tw_plan_bytes(const tw_plan *plan) {
    size_t bytes = plan ? PLAN_BYTES : 0;
    for (size_t at = 0; plan && !plan->borrows && at < plan->count; at++)
        bytes += tw_verifier_bytes(&plan->prefilters[at].verifier) +
                 tw_table_bytes(plan->prefilters[at].screen.table_bytes);
    return bytes;
}
