#include "parts.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "automaton/kmp.h"
#include "plan/spelling.h"

#define MAX_ROW_BYTES ((uint64_t)1 << 30)
#define MEMO_ROW_BYTES ((size_t)128 << 20)

bool classic_refuse(trawl_error *error, trawl_status status, const char *format, ...) {
    va_list values;
    va_start(values, format);
    error->status = status;
    vsnprintf(error->message, sizeof error->message, format, values);
    va_end(values);
    return false;
}

void classic_parts_free(classic_set *set) {
    for (size_t at = 0; set != NULL && at < set->part_count; at++) {
        tw_automaton_free(&set->parts[at].automaton);
        free(set->parts[at].next);
        tw_keys_free(&set->parts[at].keys);
    }
    free(set);
}

bool classic_check_options(const trawl_list *list, trawl_error *error) {
    for (size_t index = 0; index < trawl_list_count(list); index++) {
        trawl_pattern pattern = pattern_at(list, index);
        const char *option = pattern_advanced_option(&pattern);
        if (option != NULL)
            return classic_refuse(error, TRAWL_ERROR_PATTERN,
                                  "pattern %zu: the classic matchers do not support %s", index,
                                  option);
    }
    return true;
}

classic_set *classic_set_with_keys(const trawl_list *list, trawl_error *error) {
    if (!classic_check_options(list, error))
        return NULL;
    classic_set *set = calloc(1, sizeof *set);
    if (set == NULL) {
        classic_out_of_memory(error);
        return NULL;
    }
    set->list = list;
    bool is_used[CLASSIC_MAX_PARTS] = {false};
    for (size_t index = 0; index < trawl_list_count(list); index++) {
        trawl_pattern pattern = pattern_at(list, index);
        is_used[pattern.case_mode] = true;
        set->has_boundaries |= pattern.boundary != TRAWL_BOUNDARY_NONE;
    }
    for (trawl_case case_mode = TRAWL_CASE_EXACT; case_mode <= TRAWL_CASE_UNICODE; case_mode++) {
        if (!is_used[case_mode])
            continue;
        classic_part *part = &set->parts[set->part_count++];
        part->case_mode = case_mode;
        if (tw_keys_of_case(&part->keys, list, case_mode, error) != TRAWL_OK) {
            classic_parts_free(set);
            return NULL;
        }
    }
    return set;
}

static bool build_part(classic_part *part, classic_algorithm algorithm, trawl_error *error) {
    if (algorithm == CLASSIC_KMP) {
        part->next = tw_kmp_table(tw_key_text(&part->keys, 0), part->keys.longest);
        return part->next != NULL || classic_out_of_memory(error);
    }
    if (algorithm != CLASSIC_AC_FAIL && algorithm != CLASSIC_AC_OPT)
        return true;
    uint64_t row_bytes = algorithm == CLASSIC_AC_OPT ? tw_automaton_row_bytes(&part->keys) : 0;
    if (row_bytes > MAX_ROW_BYTES) {
        return classic_refuse(error, TRAWL_ERROR_LIMIT,
                              "the table of ac-opt would take %" PRIu64
                              " bytes; the limit is %" PRIu64 ", so use ac-fail or ac-memo",
                              row_bytes, MAX_ROW_BYTES);
    }
    return (tw_automaton_init(&part->automaton, &part->keys, 0, row_bytes) &&
            tw_automaton_complete(&part->automaton)) ||
           classic_out_of_memory(error);
}

bool classic_set_build(classic_set *set, classic_algorithm algorithm, trawl_error *error) {
    set->algorithm = algorithm;
    size_t count = trawl_list_count(set->list);
    if (algorithm < CLASSIC_AC_FAIL && count > 1) {
        return classic_refuse(error, TRAWL_ERROR_ARGUMENT,
                              "%s takes one pattern, and there are %zu; for several use ac-fail, "
                              "ac-opt or ac-memo",
                              classic_algorithm_name(algorithm), count);
    }
    for (size_t at = 0; at < set->part_count; at++)
        if (!build_part(&set->parts[at], algorithm, error))
            return false;
    return true;
}

bool classic_memo_init(tw_automaton *automaton, const classic_part *part) {
    return tw_automaton_init(automaton, &part->keys, 0, MEMO_ROW_BYTES);
}
