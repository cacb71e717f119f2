/* Inside a set: like the engine's, it has a part for each case mode, with the engine's tables. */
#ifndef CLASSIC_PARTS_H
#define CLASSIC_PARTS_H

#include "automaton/automaton.h"
#include "classic/algorithm.h"
#include "common/pattern.h"

enum {
    CLASSIC_MAX_PARTS = TRAWL_CASE_UNICODE + 1
};

typedef struct classic_part {
    trawl_case case_mode;
    tw_keys keys;
    int32_t *next;          /* for kmp */
    tw_automaton automaton; /* complete, for ac-fail and ac-opt */
} classic_part;

typedef struct classic_set {
    const trawl_list *list;
    classic_algorithm algorithm;
    bool has_boundaries;
    size_t part_count;
    classic_part parts[CLASSIC_MAX_PARTS];
} classic_set;

bool classic_check_options(const trawl_list *list, trawl_error *error);

/* The two halves of classic_set_new, for callers that refuse a set by the size of its keys. */
classic_set *classic_set_with_keys(const trawl_list *list, trawl_error *error);
bool classic_set_build(classic_set *set, classic_algorithm algorithm, trawl_error *error);
void classic_parts_free(classic_set *set);

/* Starts an automaton that makes its states and fills its rows on demand. Free it either way. */
bool classic_memo_init(tw_automaton *automaton, const classic_part *part);

/* Describes the failure and returns false. */
__attribute__((format(printf, 3, 4))) bool classic_refuse(trawl_error *error, trawl_status status,
                                                          const char *format, ...);

static inline bool classic_out_of_memory(trawl_error *error) {
    classic_refuse(error, TRAWL_ERROR_MEMORY, "out of memory");
    return false;
}

#endif
