/* From a list to a set: the patterns' forms are sorted into groups, and each group becomes a part.
 */
#include "base/cancel.h"
#include "plan/explain.h"

#include <inttypes.h>
#include <stdlib.h>

#define DEFAULT_TABLE_BUDGET ((size_t)1 << 20)
#define DEFAULT_MEMO_BUDGET ((size_t)64 << 20)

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

/* A part may take what the set has left, but a refusal must name the caller's own limit. Only a
 * forced full table has another limit to exceed. */
static trawl_status build_part(const trawl_set *set, tw_part *part, tw_forms *forms,
                               tw_group *group, const trawl_compile_options *options,
                               trawl_error *error) {
    trawl_compile_options share = *options;
    if (options->memory_limit)
        share.memory_limit = TW_MAX(tw_less(options->memory_limit, set->info.bytes), 1);
    trawl_status status = tw_part_build(part, forms, group, set->tier, &share, error);
    if (status == TRAWL_ERROR_LIMIT && options->memory_limit &&
        options->automaton != TRAWL_AUTOMATON_FULL)
        return tw_check_progress((uint64_t)options->memory_limit + 1, options, error);
    return status;
}

static trawl_status build_parts(trawl_set *set, tw_forms *forms,
                                const trawl_compile_options *options, trawl_error *error) {
    trawl_status status = TRAWL_OK;
    for (tw_group *group = forms->groups; status == TRAWL_OK && group < forms->groups + TW_GROUPS;
         group++) {
        if (!group->boundaries)
            continue;
        tw_part *part = &set->parts[set->part_count++];
        status = build_part(set, part, forms, group, options, error);
        if (status == TRAWL_OK) {
            set->info.bytes += tw_part_bytes(part);
            status = tw_check_progress(set->info.bytes + tw_forms_key_bytes(forms), options, error);
        }
    }
    return status;
}

/* The parts of one method share a table, so that they can share a view. */
static bool build_folding(trawl_set *set, bool is_loose) {
    const tw_keys *key_sets[TW_GROUPS];
    size_t count = 0;
    for (const tw_part *part = set->parts; part < set->parts + set->part_count; part++)
        if (part->method == (is_loose ? TW_BY_LOOSE_CASE : TW_BY_UNICODE_CASE))
            key_sets[count++] = part->keys[0];
    if (!count)
        return true;
    tw_folding *folding = set->foldings[is_loose] = tw_folding_new(is_loose, key_sets, count);
    set->info.bytes += folding ? tw_folding_bytes(folding) : 0;
    return folding != NULL;
}

static void add_to_summary(trawl_set *set, const tw_part *part) {
    const bool is_loose = part->method == TW_BY_LOOSE_CASE;
    /* UTF-16 takes at most twice the bytes of UTF-8. */
    const size_t stretch = part->encoding == TRAWL_ENCODING_PLAIN ? 1 : 2;
    size_t longest = stretch * (part->folding ? part->folding->longest_source : part->longest);
    size_t context = stretch * (TW_BOUNDARY_CONTEXT_BYTES + (is_loose ? 2 * TW_MAX_GAP_BYTES : 0));
    if (part->is_exception)
        context += longest;
    else
        set->info.max_match_bytes = TW_MAX(set->info.max_match_bytes, longest);
    if (part->method == TW_BY_IPV6)
        context += stretch * TW_MAX_IPV4_BYTES;
    set->info.context_bytes = TW_MAX(set->info.context_bytes, context);
    set->info.states += part->dictionary ? part->dictionary->states : 0;
    set->pass_count += tw_part_passes(part);
    set->key_set_count += tw_part_passes(part) * part->key_set_count;
    set->has_exceptions |= part->is_exception;
    set->looks_around |= part->looks_around;
}

static int choose_separator(const tw_part *part) {
    for (int byte = 0; byte < ' '; byte++)
        if (!part->in_hit[byte])
            return byte;
    return TW_NO_SEPARATOR;
}

/* To a line boundary, and in UTF-16, every escape counts. */
static void find_idle_escapes(trawl_set *set) {
    bool matters[256] = {0}, has_one_byte_key = false;
    for (const tw_part *part = set->parts; part < set->parts + set->part_count; part++) {
        if (part->encoding != TRAWL_ENCODING_PLAIN || (part->boundaries & TW_LINE_BOUNDARY))
            return;
        const bool has_spaces = part->folding && part->folding->has_spaces;
        for (unsigned byte = 0; byte < 256; byte++)
            matters[byte] |= part->in_hit[byte] || (part->folding && byte >= 0x80) ||
                             (has_spaces && tw_is_space((uint8_t)byte));
        has_one_byte_key |= part->shortest == 1;
    }
    tw_find_idle_escapes(&set->idle_escapes, matters, has_one_byte_key);
}

static trawl_status finish_set(trawl_set *set, const trawl_compile_options *options,
                               trawl_error *error) {
    if (!build_folding(set, false) || !build_folding(set, true))
        return tw_fail_memory(error, "building the case tables");
    for (tw_part *part = set->parts; part < set->parts + set->part_count; part++) {
        bool is_loose = part->method == TW_BY_LOOSE_CASE;
        bool folds = is_loose || part->method == TW_BY_UNICODE_CASE;
        tw_part_finish(part, folds ? set->foldings[is_loose] : NULL);
        add_to_summary(set, part);
    }
    set->is_direct =
        set->pass_count == 1 && set->parts[0].method == TW_BY_BYTES && !set->has_exceptions;
    set->separator = set->is_direct ? choose_separator(&set->parts[0]) : TW_NO_SEPARATOR;
    find_idle_escapes(set);
    tw_set_explain(set, options);
    return tw_check_progress(set->info.bytes, options, error);
}

/* Makes a set that has its list and room for its parts, and shares the budgets out among those. */
static trawl_status begin_set(trawl_set **made, const tw_forms *forms, const tw_tier *tier,
                              trawl_compile_options *options, trawl_error *error) {
    size_t part_count = 0, dictionaries = 0;
    for (const tw_group *group = forms->groups; group < forms->groups + TW_GROUPS; group++) {
        part_count += group->boundaries != 0;
        dictionaries += group->boundaries && group->method < TW_BY_IPV4;
    }
    options->table_budget /= TW_MAX(dictionaries, 1);
    options->memo_budget /= TW_MAX(dictionaries, 1);
    const trawl_list *list = forms->ids.list;
    size_t size = sizeof(trawl_set) + part_count * sizeof(tw_part);
    uint64_t least = size + tw_list_least_bytes(list) + tw_forms_key_bytes(forms);
    trawl_status status = tw_check_progress(least, options, error);
    if (status != TRAWL_OK)
        return status;
    trawl_set *set = *made = calloc(1, size);
    if (set)
        set->list = tw_list_copy(list);
    if (!set || !set->list)
        return tw_fail_memory(error, "copying the list");
    set->ids = (tw_ids){set->list, forms->ids.shift};
    set->tier = tier;
    set->has_base64 = forms->has_base64;
    set->info = (trawl_set_info){.pattern_count = list->count,
                                 .bytes = size + tw_list_bytes(set->list),
                                 .isa = tier->name,
                                 .strategy = set->strategy,
                                 .reason = set->reason};
    return TRAWL_OK;
}

trawl_status trawl_compile(const trawl_list *list, const trawl_compile_options *options,
                           trawl_set **set, trawl_error *error) {
    if (!set)
        return tw_fail_null(error, "set");
    *set = NULL;
    if (!list)
        return tw_fail_null(error, "list");
    trawl_compile_options known;
    const tw_tier *tier = NULL;
    trawl_status status = read_options(&known, options, error);
    if (status == TRAWL_OK)
        status = tw_tier_choose(known.isa, &tier, error);
    if (status != TRAWL_OK)
        return status;
    tw_forms forms;
    trawl_set *made = NULL;
    status = tw_forms_measure(&forms, list, &known, error);
    if (status == TRAWL_OK)
        status = begin_set(&made, &forms, tier, &known, error);
    if (status == TRAWL_OK)
        status = tw_forms_spell(&forms, &known, error);
    if (status == TRAWL_OK)
        status = build_parts(made, &forms, &known, error);
    tw_forms_free(&forms);
    if (status == TRAWL_OK)
        status = finish_set(made, &known, error);
    if (status == TRAWL_OK)
        *set = made;
    else
        trawl_set_free(made);
    return status;
}

void trawl_set_free(trawl_set *set) {
    if (!set)
        return;
    for (size_t at = 0; at < set->part_count; at++)
        tw_part_free(&set->parts[at]);
    tw_folding_free(set->foldings[0]);
    tw_folding_free(set->foldings[1]);
    trawl_list_free(set->list);
    free(set);
}

const trawl_list *trawl_set_list(const trawl_set *set) {
    return set->list;
}

const trawl_set_info *trawl_set_describe(const trawl_set *set) {
    return &set->info;
}
