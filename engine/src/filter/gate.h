/* A gate stands before the filters of keys that all begin or all end alike, as access keys, mail
 * addresses and URLs do. One affix is far cheaper to look for than the keys are, and a block that
 * lacks it holds none of them. */
#ifndef TRAWL_FILTER_GATE_H
#define TRAWL_FILTER_GATE_H

#include "filter/filter.h"

enum {
    TW_MAX_GATES = 2
};

typedef struct tw_gate {
    const uint8_t *affix; /* in the keys */
    size_t size;
    uint32_t shortest_tail, longest_tail; /* from its start to the end of a key */
    tw_sieve sieve;
} tw_gate;

/* How a gate has fared with one scanner. All zero is the start. */
typedef struct tw_gate_record {
    int merit;
    uint64_t rest; /* bytes for which the gate is not tried */
} tw_gate_record;

/* Fills up to TW_MAX_GATES, and returns how many. */
size_t tw_gates_build(tw_gate *gates, const tw_model *model);

/* True only if no key ends in the block. A gate that is seldom shut is seldom tried. */
bool tw_gate_is_shut(const tw_gate *gate, tw_gate_record *record, const tw_keys *keys,
                     const tw_tier *tier, const tw_block *block, tw_scratch *scratch);

#endif
