/* From a list to a set. */
#include "base/error.h"
#include "list/list.h"
#include "plan/set.h"
#include "plan/spelling.h"
#include "unicode/folded.h"

#include <stdlib.h>

#define DEFAULT_TABLE_BUDGET ((size_t)1 << 20)
#define DEFAULT_MEMO_BUDGET ((size_t)64 << 20)

static void add_to_summary(trawl_set *set, const tw_part *part) {
    const tw_dictionary *dictionary = &part->dictionary;
    const tw_folding *folding = part->folding;
    size_t longest = folding ? folding->longest_source : dictionary->longest;
    set->info.max_match_bytes = TW_MAX(set->info.max_match_bytes, longest);
    set->info.states += dictionary->states;
    set->info.bytes += tw_dictionary_bytes(dictionary) + (folding ? sizeof *folding : 0);
    set->key_set_count += dictionary->key_set_count;
    set->looks_around |= folding && folding->has_stray_bytes;
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        const tw_keys *keys = &dictionary->key_sets[at].keys;
        for (unsigned byte = 0; byte < 256; byte++)
            set->in_match[byte] |= keys->byte_counts[tw_keys_spell(keys, (uint8_t)byte)] ||
                                   (folding && folding->in_source[byte]);
    }
}

/* Every boundary rules out an ASCII letter, a digit and _ on either side. */
static void fill_neighbours(tw_neighbours *neighbours, trawl_boundary boundary) {
    for (unsigned byte = 0; byte < 256; byte++) {
        bool in_word = tw_is_lower(tw_lower((uint8_t)byte)) || byte - '0' < 10 || byte == '_';
        neighbours->never_before[byte] = neighbours->never_after[byte] = boundary && in_word;
    }
}

static trawl_status build_part(trawl_set *set, tw_part *part, const trawl_compile_options *options,
                               trawl_error *error) {
    tw_keys keys[TW_MAX_KEY_SETS] = {0};
    size_t count = 0;
    trawl_status status = TRAWL_OK;
    for (trawl_case mode = 0; status == TRAWL_OK && mode <= TRAWL_CASE_UNICODE; mode++)
        if (part->case_modes >> mode & 1)
            status = tw_keys_of_case(&keys[count++], set->list, mode, error);
    if (status != TRAWL_OK) {
        tw_keys_free(&keys[0]);
        return status;
    }
    tw_neighbours neighbours;
    fill_neighbours(&neighbours, part->least_boundary);
    status =
        tw_dictionary_build(&part->dictionary, keys, count, &neighbours, set->tier, options, error);
    if (status != TRAWL_OK)
        return status;
    if (part->case_modes >> TRAWL_CASE_UNICODE) {
        set->block_bytes = TW_FOLDED_BLOCK_BYTES;
        part->folding = tw_folding_new(&part->dictionary.key_sets[0].keys);
        if (!part->folding)
            return tw_fail_memory(error, "building the case tables");
    }
    add_to_summary(set, part);
    return TRAWL_OK;
}

/* Exact and ASCII case read the input as it is, so they share a part and a pass. */
static void divide_into_parts(trawl_set *set) {
    unsigned boundaries[TW_MAX_PARTS] = {0}, case_modes[TW_MAX_PARTS] = {0}; /* a bit for each */
    for (size_t pattern = 0; pattern < set->list->count; pattern++) {
        trawl_case case_mode = tw_list_case(set->list, pattern);
        size_t kind = case_mode == TRAWL_CASE_UNICODE;
        boundaries[kind] |= 1u << tw_list_boundary(set->list, pattern);
        case_modes[kind] |= 1u << case_mode;
    }
    for (size_t kind = 0; kind < TW_MAX_PARTS; kind++) {
        if (!case_modes[kind])
            continue;
        tw_part *part = &set->parts[set->part_count++];
        part->case_modes = case_modes[kind];
        part->least_boundary = (trawl_boundary)__builtin_ctz(boundaries[kind]);
        set->looks_around |= boundaries[kind] != 1u << TRAWL_BOUNDARY_NONE;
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
        tw_dictionary_free(&part->dictionary);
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
