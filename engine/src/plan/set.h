/* A compiled set. It has a part for each way of reading the input, and a part reads it once. */
#ifndef TRAWL_PLAN_SET_H
#define TRAWL_PLAN_SET_H

#include "search/dictionary.h"
#include "unicode/folding.h"

enum {
    TW_MAX_PARTS = 2
};

typedef struct tw_part {
    unsigned case_modes;           /* a bit for each */
    trawl_boundary least_boundary; /* of its patterns; the end of a line ends a word too */
    tw_folding *folding;           /* with Unicode case: the keys are sought in folded text */
    tw_dictionary dictionary;
} tw_part;

struct trawl_set {
    trawl_list *list;
    const tw_tier *tier;
    size_t block_bytes;
    size_t part_count;
    size_t key_set_count; /* in all parts */
    bool looks_around;    /* some match depends on the text next to it */
    bool in_match[256];   /* bytes that can be part of a match */
    trawl_set_info info;
    tw_part parts[TW_MAX_PARTS];
    char strategy[160];
    char reason[2048];
};

/* Fills in the strategy and the reason. */
void tw_set_explain(trawl_set *set, const trawl_compile_options *options);

#endif
