/* Confirming the positions that passed a sieve, within a budget. */
#ifndef TRAWL_FILTER_CONFIRM_H
#define TRAWL_FILTER_CONFIRM_H

#include "filter/anchors.h"

/* What the work costs, in picoseconds. Only the ratios matter: to each other, and to the costs of
 * the sieves and the automaton. */
enum {
    TW_COST_POSITION = 3000,
    TW_COST_ENTRY = 3000,
    TW_COST_HIT = 6000, /* beyond what a hit costs the automaton */
    TW_COST_COMPARED_BYTE = 60,
    TW_COST_REORDER = 700
};

/* Hits in the order of their ends, and what may still be spent on finding more. */
typedef struct tw_findings {
    tw_hit *hits; /* room for TW_BLOCK_BYTES */
    size_t count;
    int64_t credit;
} tw_findings;

/* Adds the hits of anchors at `base` plus each of the ascending `positions`. Returns false, with
 * the job half done, once the credit or the room has run out. */
bool tw_confirm(const tw_anchors *anchors, const tw_keys *keys, const tw_block *block, size_t base,
                const uint32_t *positions, size_t count, tw_findings *findings);

#endif
