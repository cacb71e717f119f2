#include "search/dictionary.h"

#include "automaton/kmp.h"
#include "base/cancel.h"

#include <inttypes.h>
#include <stdlib.h>

enum {
    /* A lazy DFA starts cold, and is slow until it has read some megabytes. So it is taken to cost
     * this many plain steps, until it has shown that it costs less. */
    COLD_STEPS = 4,
    NODES_BETWEEN_CHECKS = 65536, /* some 20 ms */
    ASSUMED_BLOCK_BYTES = 1024    /* between the small calls of a service and whole files */
};

/* A second plan takes time and memory, and must promise to cost less than this share of the first.
 */
#define WORTH_A_SECOND_PLAN 0.7

/* Real text is seldom as like the keys as the model takes it to be. */
#define CAUTION 0.5f

#define MAX_TABLE_BYTES ((uint64_t)TW_UNKNOWN / 2 * sizeof(uint32_t))

static tw_form choose_form(const tw_keys *keys, const trawl_compile_options *options) {
    switch (options->automaton) {
    case TRAWL_AUTOMATON_FULL:
        return TW_FORM_FULL;
    case TRAWL_AUTOMATON_COMPACT:
        return TW_FORM_COMPACT;
    case TRAWL_AUTOMATON_MEMO:
        return TW_FORM_LAZY;
    case TRAWL_AUTOMATON_AUTO:
        break;
    }
    if (keys->distinct == 1)
        return TW_FORM_KMP;
    uint64_t compact = tw_automaton_compact_bytes(keys);
    if (compact + tw_automaton_row_bytes(keys) <= TW_MIN(options->table_budget, MAX_TABLE_BYTES))
        return TW_FORM_FULL;
    /* Memoised rows go to the states that text visits, which beats giving them to shallow ones,
     * unless the set has more room for rows than a scanner has. */
    return tw_less(options->table_budget, compact) > options->memo_budget ? TW_FORM_MIXED
                                                                          : TW_FORM_LAZY;
}

static trawl_status build_automaton(tw_key_set *set, const trawl_compile_options *options,
                                    trawl_error *error) {
    const tw_keys *keys = &set->keys;
    set->form = choose_form(keys, options);
    if (set->form == TW_FORM_LAZY)
        return TRAWL_OK;
    if (set->form == TW_FORM_KMP) {
        set->kmp_table = tw_kmp_table(keys->bytes, keys->longest);
        return set->kmp_table ? TRAWL_OK : tw_fail_memory(error, "building the automaton");
    }
    uint64_t rows = 0;
    if (set->form == TW_FORM_FULL)
        rows = tw_automaton_row_bytes(keys);
    else if (set->form == TW_FORM_MIXED)
        rows = TW_MIN(options->table_budget - tw_automaton_compact_bytes(keys), MAX_TABLE_BYTES);
    if (rows > MAX_TABLE_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "the full delta table would take %" PRIu64 " bytes; the limit is %" PRIu64,
                       rows, MAX_TABLE_BYTES);
    const uint64_t bytes = tw_keys_bytes(keys) + tw_automaton_compact_bytes(keys) + rows;
    trawl_status status = tw_check_progress(bytes, options, error);
    bool has_memory = status != TRAWL_OK || tw_automaton_init(&set->automaton, keys, 0, rows);
    for (size_t next = 0; has_memory && status == TRAWL_OK && next < set->automaton.node_count;) {
        has_memory = tw_automaton_complete_some(&set->automaton, &next, NODES_BETWEEN_CHECKS);
        status = tw_check_cancel(options, error);
    }
    return has_memory ? status : tw_fail_memory(error, "building the automaton");
}

/* A narrower screen costs nothing to build. Failing that, this takes the first way in which the
 * keys can be aligned, since the ways are in the order of their promise. */
static bool build_hopeful_plan(tw_dictionary *dictionary, const tw_planner *planner) {
    if (!tw_plan_narrow(&dictionary->hopeful_plan, dictionary->general_plan, planner->costs))
        return false;
    if (dictionary->hopeful_plan)
        return true;
    tw_plan_request request = {
        .caution = CAUTION / 8,
        .limit = (int64_t)((double)dictionary->general_plan->screening * WORTH_A_SECOND_PLAN) + 1};
    for (tw_alignment_kind kind = TW_ALIGN_SUFFIX; kind < TW_ALIGNMENT_KINDS; kind++) {
        request.alignment = tw_alignment_find(kind, planner);
        request.aligned =
            (tw_design){kind < TW_ALIGN_PIVOT ? TW_SCREEN_RARE_BYTES : TW_SCREEN_CLASSES,
                        .size = TW_MAX_RARE_BYTES};
        if (request.alignment.kind && !tw_plan_build(&dictionary->hopeful_plan, planner, request))
            return false;
        if (dictionary->hopeful_plan)
            break;
    }
    return true;
}

static bool build_general_plan(tw_dictionary *dictionary, const tw_planner *planner,
                               trawl_strategy strategy) {
    tw_plan_request request = {.caution = CAUTION, .strategy = strategy};
    if (strategy <= TRAWL_STRATEGY_RARE_BYTES) {
        request.alignment = tw_alignment_find(TW_ALIGN_ONE_KEY, planner);
        request.aligned = (tw_design){TW_SCREEN_RARE_BYTES, .size = TW_MAX_RARE_BYTES};
    }
    return tw_plan_build(&dictionary->general_plan, planner, request);
}

/* The least that the dictionary takes with one more plan. */
static uint64_t bytes_with_a_plan(const tw_dictionary *dictionary) {
    return tw_dictionary_bytes(dictionary) +
           (uint64_t)dictionary->pool.distinct * (sizeof(tw_entry) + sizeof(tw_slot));
}

typedef struct cancel_watch {
    const trawl_compile_options *options;
    trawl_error *error;
    trawl_status status;
} cancel_watch;

static bool is_cancelled(void *context) {
    cancel_watch *watch = context;
    if (watch->status == TRAWL_OK)
        watch->status = tw_check_cancel(watch->options, watch->error);
    return watch->status != TRAWL_OK;
}

static trawl_status build_plans(tw_dictionary *dictionary, const trawl_compile_options *options,
                                trawl_error *error) {
    tw_model model;
    cancel_watch watch = {options, error, TRAWL_OK};
    const tw_planner planner = {
        &dictionary->pool, &model, dictionary->tier, dictionary->costs, ASSUMED_BLOCK_BYTES,
        is_cancelled,      &watch};
    dictionary->may_learn = options->strategy == TRAWL_STRATEGY_AUTO;
    bool built = tw_model_train(&model, &dictionary->pool, NULL, 0) &&
                 build_general_plan(dictionary, &planner, options->strategy);
    /* The second plan only adds speed, so it must never be what takes a set over its limit. */
    const bool has_room =
        !options->memory_limit || bytes_with_a_plan(dictionary) < options->memory_limit / 4;
    if (built && !is_cancelled(&watch) && dictionary->may_learn && has_room)
        built = build_hopeful_plan(dictionary, &planner);
    tw_model_free(&model);
    return built || watch.status != TRAWL_OK ? watch.status
                                             : tw_fail_memory(error, "building the prefilters");
}

static int64_t assumed_automaton_cost(const tw_key_set *set, const tw_costs *costs) {
    if (set->form == TW_FORM_KMP)
        return costs->kmp_step;
    if (set->form == TW_FORM_FULL)
        return tw_automaton_cost(costs, tw_automaton_row_bytes(&set->keys));
    return (int64_t)COLD_STEPS * costs->step;
}

static size_t key_set_bytes(const tw_key_set *set) {
    size_t bytes = tw_keys_bytes(&set->keys) + tw_automaton_bytes(&set->automaton);
    bytes += set->kmp_table ? (set->keys.longest + (size_t)1) * sizeof *set->kmp_table : 0;
    return bytes;
}

trawl_status tw_dictionary_build(tw_dictionary *dictionary, tw_keys *keys, size_t key_set_count,
                                 const tw_neighbours *neighbours, const tw_tier *tier,
                                 const trawl_compile_options *options, trawl_error *error) {
    trawl_compile_options share = *options;
    share.table_budget /= key_set_count;
    share.memo_budget /= key_set_count;
    *dictionary = (tw_dictionary){.tier = tier,
                                  .key_set_count = key_set_count,
                                  .lazy_budget = share.memo_budget,
                                  .costs = tw_costs_of(tier)};
    tw_key_pool *pool = &dictionary->pool;
    if (neighbours && memchr(neighbours, true, sizeof *neighbours)) {
        dictionary->neighbours = *neighbours;
        pool->neighbours = &dictionary->neighbours;
    }
    for (size_t at = 0; at < key_set_count; at++) {
        dictionary->key_sets[at].keys = keys[at];
        dictionary->longest = TW_MAX(dictionary->longest, keys[at].longest);
        dictionary->states += keys[at].prefixes;
        pool->sets[pool->set_count++] = &dictionary->key_sets[at].keys;
        pool->distinct += keys[at].distinct;
        pool->folds |= keys[at].caseless;
    }
    for (size_t at = 0; at < key_set_count; at++) {
        tw_key_set *set = &dictionary->key_sets[at];
        trawl_status status = build_automaton(set, &share, error);
        status = status == TRAWL_OK ? tw_check_cancel(options, error) : status;
        if (status != TRAWL_OK)
            return status;
        dictionary->automaton_cost += assumed_automaton_cost(set, dictionary->costs);
    }
    if (options->strategy == TRAWL_STRATEGY_AUTOMATON)
        return TRAWL_OK;
    const trawl_status status = tw_check_progress(bytes_with_a_plan(dictionary), options, error);
    return status == TRAWL_OK ? build_plans(dictionary, options, error) : status;
}

void tw_dictionary_free(tw_dictionary *dictionary) {
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        tw_key_set *set = &dictionary->key_sets[at];
        tw_automaton_free(&set->automaton);
        tw_keys_free(&set->keys);
        free(set->kmp_table);
    }
    tw_plan_free(dictionary->general_plan);
    tw_plan_free(dictionary->hopeful_plan);
}

size_t tw_dictionary_bytes(const tw_dictionary *dictionary) {
    size_t bytes =
        tw_plan_bytes(dictionary->general_plan) + tw_plan_bytes(dictionary->hopeful_plan);
    for (size_t at = 0; at < dictionary->key_set_count; at++)
        bytes += key_set_bytes(&dictionary->key_sets[at]);
    return bytes;
}
