/* A prefilter finds some of a dictionary's keys: a screen proposes candidates, and a verifier
 * checks them. It is much faster than an automaton while candidates are few, and has no bound
 * otherwise, so it works against a budget. */
#ifndef TRAWL_PREFILTER_PREFILTER_H
#define TRAWL_PREFILTER_PREFILTER_H

#include "prefilter/entries.h"
#include "prefilter/hunt.h"

typedef struct tw_prefilter {
    tw_design design;
    int cost; /* of screening a position */
    tw_verifier verifier;
    tw_screen screen;
} tw_prefilter;

/* Adds the block's hits to the hunt's, in no order. Returns false if the hunt must be given up. */
bool tw_prefilter_search(const tw_prefilter *prefilter, tw_hunt *hunt);

#endif
