/* A compiled set. It has a part for each way of reading the input; most sets have one. */
#ifndef TRAWL_PLAN_SET_H
#define TRAWL_PLAN_SET_H

#include "plan/part.h"
#include "view/escapes.h"

enum {
    TW_NO_SEPARATOR = -1
};

struct trawl_set {
    trawl_list *list;
    tw_ids ids;
    const tw_tier *tier;
    tw_folding *foldings[2]; /* for Unicode case, and for loose case */
    size_t pass_count;       /* of all parts together */
    size_t key_set_count;    /* the same */
    bool has_exceptions;
    bool has_base64;
    bool looks_around; /* some part does */
    bool is_direct;    /* it has one part, which finds strings in the input as it is */
    int separator;     /* if so, a byte that is in no key and next to which any match can stand */
    tw_idle_escapes idle_escapes;
    trawl_set_info info;
    char strategy[160];
    char reason[2048];
    size_t part_count;
    tw_part parts[]; /* those of exceptions come last */
};

#endif
