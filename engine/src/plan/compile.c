/* From a list to a set. */
#include "automaton/kmp.h"
#include "base/error.h"
#include "list/list.h"
#include "plan/set.h"
#include "unicode/folded.h"

#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_TABLE_BUDGET ((size_t)1 << 20)
#define DEFAULT_MEMO_BUDGET ((size_t)64 << 20)
#define MAX_TABLE_BYTES ((uint64_t)TW_UNKNOWN / 2 * sizeof(uint32_t))

static tw_form choose_form(const tw_keys *keys, const trawl_compile_options *options) {
    switch (options->automaton) {
    case TRAWL_AUTOMATON_FULL:
        return TW_FORM_FULL;
    case TRAWL_AUTOMATON_COMPACT:
        return TW_FORM_COMPACT;
    case TRAWL_AUTOMATON_MEMO:
        return TW_FORM_MEMO;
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
                                                                          : TW_FORM_MEMO;
}

static trawl_status build_automaton(tw_part *part, const trawl_compile_options *options,
                                    trawl_error *error) {
    const tw_keys *keys = &part->keys;
    part->form = choose_form(keys, options);
    if (part->form == TW_FORM_MEMO)
        return TRAWL_OK;
    if (part->form == TW_FORM_KMP) {
        part->kmp_table = tw_kmp_table(keys->bytes, keys->longest);
        return part->kmp_table ? TRAWL_OK : tw_fail_memory(error, "building the automaton");
    }
    uint64_t rows = 0;
    if (part->form == TW_FORM_FULL)
        rows = tw_automaton_row_bytes(keys);
    else if (part->form == TW_FORM_MIXED)
        rows = TW_MIN(options->table_budget - tw_automaton_compact_bytes(keys), MAX_TABLE_BYTES);
    if (rows > MAX_TABLE_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "the full delta table would take %" PRIu64 " bytes; the limit is %" PRIu64,
                       rows, MAX_TABLE_BYTES);
    if (!tw_automaton_init(&part->automaton, keys, 0, rows) ||
        !tw_automaton_complete(&part->automaton))
        return tw_fail_memory(error, "building the automaton");
    return TRAWL_OK;
}

static bool build_filters(tw_part *part, const tw_tier *tier, trawl_strategy strategy) {
    tw_model model;
    bool built =
        tw_model_train(&model, &part->keys) && tw_plan_choose(&part->plan, &model, tier, strategy);
    for (size_t at = 0; built && at < part->plan.filter_count; at++)
        built = tw_filter_build(&part->filters[at], &part->plan.filters[at], &model, tier);
    if (built && part->plan.wants_gates)
        part->gate_count = tw_gates_build(part->gates, &model);
    tw_model_free(&model);
    return built;
}

static size_t part_bytes(const tw_part *part) {
    size_t bytes = tw_keys_bytes(&part->keys) + tw_automaton_bytes(&part->automaton);
    for (size_t at = 0; at < part->plan.filter_count; at++)
        bytes += tw_filter_bytes(&part->filters[at]);
    bytes += part->kmp_table ? (part->keys.longest + (size_t)1) * sizeof *part->kmp_table : 0;
    return bytes + (part->folding ? sizeof *part->folding : 0);
}

static void add_to_summary(trawl_set *set, const tw_part *part) {
    const tw_folding *folding = part->folding;
    size_t longest = folding ? folding->longest_source : part->keys.longest;
    set->info.max_match_bytes = TW_MAX(set->info.max_match_bytes, longest);
    set->info.states += part->keys.prefixes;
    set->info.bytes += part_bytes(part);
    set->looks_around |= folding && folding->has_stray_bytes;
    for (unsigned byte = 0; byte < 256; byte++)
        set->in_match[byte] |= part->keys.byte_counts[tw_keys_spell(&part->keys, (uint8_t)byte)] ||
                               (folding && folding->in_source[byte]);
}

static trawl_status build_part(trawl_set *set, tw_part *part, const trawl_compile_options *options,
                               trawl_error *error) {
    trawl_status status = tw_keys_build(&part->keys, set->list, part->case_mode, error);
    if (status == TRAWL_OK)
        status = build_automaton(part, options, error);
    if (status != TRAWL_OK)
        return status;
    if (!build_filters(part, set->tier, options->strategy))
        return tw_fail_memory(error, "building the filters");
    if (part->case_mode == TRAWL_CASE_UNICODE) {
        set->block_bytes = TW_FOLDED_BLOCK_BYTES;
        part->folding = tw_folding_new(&part->keys, set->tier);
        if (!part->folding)
            return tw_fail_memory(error, "building the case tables");
    }
    add_to_summary(set, part);
    return TRAWL_OK;
}

static void divide_into_parts(trawl_set *set) {
    unsigned boundaries[TW_MAX_PARTS] = {0}; /* a bit for each one in use */
    for (size_t pattern = 0; pattern < set->list->count; pattern++)
        boundaries[tw_list_case(set->list, pattern)] |= 1u << tw_list_boundary(set->list, pattern);
    for (trawl_case case_mode = 0; case_mode <= TRAWL_CASE_UNICODE; case_mode++) {
        if (!boundaries[case_mode])
            continue;
        tw_part *part = &set->parts[set->part_count++];
        part->case_mode = case_mode;
        part->least_boundary = (trawl_boundary)__builtin_ctz(boundaries[case_mode]);
        set->looks_around |= boundaries[case_mode] != 1u << TRAWL_BOUNDARY_NONE;
    }
}

static trawl_status read_options(trawl_compile_options *options, const trawl_compile_options *given,
                                 trawl_error *error) {
    trawl_status status =
        tw_read_struct(options, sizeof *options, given, "trawl_compile_options", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->isa, TRAWL_ISA_NEON, "isa", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->strategy, TRAWL_STRATEGY_AUTOMATON, "strategy", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)options->automaton, TRAWL_AUTOMATON_MEMO, "automaton", error);
    options->table_budget = options->table_budget ? options->table_budget : DEFAULT_TABLE_BUDGET;
    options->memo_budget = options->memo_budget ? options->memo_budget : DEFAULT_MEMO_BUDGET;
    return status;
}

static trawl_status build_set(trawl_set *set, const trawl_list *list,
                              trawl_compile_options *options, trawl_error *error) {
    trawl_status status = tw_tier_choose(options->isa, &set->tier, error);
    if (status != TRAWL_OK)
        return status;
    set->list = tw_list_copy(list);
    if (!set->list)
        return tw_fail_memory(error, "copying the list");
    set->info = (trawl_set_info){.pattern_count = list->count,
                                 .bytes = sizeof *set + tw_list_bytes(set->list),
                                 .isa = set->tier->name,
                                 .strategy = set->strategy,
                                 .reason = set->reason};
    divide_into_parts(set);
    options->table_budget /= TW_MAX(set->part_count, 1);
    options->memo_budget /= TW_MAX(set->part_count, 1);
    set->memo_budget = options->memo_budget;
    set->block_bytes = TW_BLOCK_BYTES;
    for (size_t at = 0; status == TRAWL_OK && at < set->part_count; at++)
        status = build_part(set, &set->parts[at], options, error);
    if (status == TRAWL_OK)
        tw_set_explain(set, options);
    return status;
}

trawl_status trawl_compile(const trawl_list *list, const trawl_compile_options *options,
                           trawl_set **set, trawl_error *error) {
    if (!set)
        return tw_fail_null(error, "set");
    *set = NULL;
    if (!list)
        return tw_fail_null(error, "list");
    trawl_compile_options known;
    trawl_status status = read_options(&known, options, error);
    if (status != TRAWL_OK)
        return status;
    trawl_set *made = calloc(1, sizeof *made);
    status = made ? build_set(made, list, &known, error) : tw_fail_memory(error, "making a set");
    if (status == TRAWL_OK)
        *set = made;
    else
        trawl_set_free(made);
    return status;
}

void trawl_set_free(trawl_set *set) {
    if (!set)
        return;
    for (tw_part *part = set->parts; part < set->parts + set->part_count; part++) {
        for (size_t at = 0; at < TW_MAX_FILTERS; at++)
            tw_filter_free(&part->filters[at]);
        tw_automaton_free(&part->automaton);
        tw_keys_free(&part->keys);
        free(part->kmp_table);
        free(part->folding);
    }
    trawl_list_free(set->list);
    free(set);
}

const trawl_list *trawl_set_list(const trawl_set *set) {
    return set->list;
}

const trawl_set_info *trawl_set_describe(const trawl_set *set) {
    return &set->info;
}
