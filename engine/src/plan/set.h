/* A compiled set. Its patterns are divided into parts by case mode, and each part has all that it
 * takes to find its keys. */
#ifndef TRAWL_PLAN_SET_H
#define TRAWL_PLAN_SET_H

#include "filter/gate.h"
#include "plan/plan.h"
#include "unicode/folding.h"

enum {
    TW_MAX_PARTS = TRAWL_CASE_UNICODE + 1
};

typedef enum tw_form {
    TW_FORM_KMP,
    TW_FORM_FULL,
    TW_FORM_MIXED, /* compact, with rows for the shallow states */
    TW_FORM_COMPACT,
    TW_FORM_MEMO
} tw_form;

typedef struct tw_part {
    trawl_case case_mode;
    trawl_boundary least_boundary; /* of its patterns; the end of a line ends a word too */
    tw_keys keys;
    tw_plan plan;
    tw_form form;
    tw_automaton automaton; /* of the full, mixed and compact forms */
    int32_t *kmp_table;
    tw_folding *folding; /* with Unicode case: the keys are sought in folded text */
    size_t gate_count;
    tw_filter filters[TW_MAX_FILTERS];
    tw_gate gates[TW_MAX_GATES];
} tw_part;

struct trawl_set {
    trawl_list *list;
    const tw_tier *tier;
    size_t memo_budget; /* for each part */
    size_t block_bytes;
    size_t part_count;
    bool looks_around;  /* some match depends on the text next to it */
    bool in_match[256]; /* bytes that can be part of a match */
    trawl_set_info info;
    tw_part parts[TW_MAX_PARTS];
    char strategy[160];
    char reason[2048];
};

/* Fills in the strategy and the reason. */
void tw_set_explain(trawl_set *set, const trawl_compile_options *options);

#endif
