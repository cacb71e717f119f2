#include "search/dictionary.h"

#include "automaton/kmp.h"
#include "base/error.h"

#include <inttypes.h>
#include <stdlib.h>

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
    if (!tw_automaton_init(&set->automaton, keys, 0, rows) ||
        !tw_automaton_complete(&set->automaton))
        return tw_fail_memory(error, "building the automaton");
    return TRAWL_OK;
}

static bool build_filters(tw_key_set *set, const tw_tier *tier, trawl_strategy strategy) {
    tw_model model;
    bool built =
        tw_model_train(&model, &set->keys) && tw_plan_choose(&set->plan, &model, tier, strategy);
    for (size_t at = 0; built && at < set->plan.filter_count; at++)
        built = tw_filter_build(&set->filters[at], &set->plan.filters[at], &model, tier);
    if (built && set->plan.wants_gates)
        set->gate_count = tw_gates_build(set->gates, &model);
    tw_model_free(&model);
    return built;
}

static size_t key_set_bytes(const tw_key_set *set) {
    size_t bytes = tw_keys_bytes(&set->keys) + tw_automaton_bytes(&set->automaton);
    for (size_t at = 0; at < set->plan.filter_count; at++)
        bytes += tw_filter_bytes(&set->filters[at]);
    bytes += set->kmp_table ? (set->keys.longest + (size_t)1) * sizeof *set->kmp_table : 0;
    return bytes;
}

trawl_status tw_dictionary_build(tw_dictionary *dictionary, tw_keys *keys, size_t key_set_count,
                                 const tw_neighbours *neighbours, const tw_tier *tier,
                                 const trawl_compile_options *options, trawl_error *error) {
    (void)neighbours;
    trawl_compile_options share = *options;
    share.table_budget /= key_set_count;
    share.memo_budget /= key_set_count;
    *dictionary = (tw_dictionary){
        .tier = tier, .key_set_count = key_set_count, .lazy_budget = share.memo_budget};
    for (size_t at = 0; at < key_set_count; at++) {
        dictionary->key_sets[at].keys = keys[at];
        dictionary->longest = TW_MAX(dictionary->longest, keys[at].longest);
        dictionary->states += keys[at].prefixes;
    }
    for (size_t at = 0; at < key_set_count; at++) {
        trawl_status status = build_automaton(&dictionary->key_sets[at], &share, error);
        if (status != TRAWL_OK)
            return status;
        if (!build_filters(&dictionary->key_sets[at], tier, options->strategy))
            return tw_fail_memory(error, "building the filters");
    }
    return TRAWL_OK;
}

void tw_dictionary_free(tw_dictionary *dictionary) {
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        tw_key_set *set = &dictionary->key_sets[at];
        for (size_t filter = 0; filter < TW_MAX_FILTERS; filter++)
            tw_filter_free(&set->filters[filter]);
        tw_automaton_free(&set->automaton);
        tw_keys_free(&set->keys);
        free(set->kmp_table);
    }
}

size_t tw_dictionary_bytes(const tw_dictionary *dictionary) {
    size_t bytes = 0;
    for (size_t at = 0; at < dictionary->key_set_count; at++)
        bytes += key_set_bytes(&dictionary->key_sets[at]);
    return bytes;
}
