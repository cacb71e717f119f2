/* The keys of one hit, from the longest to the shortest, and which of their patterns count. A
 * prefilter's hit names one key; an automaton's names all that end at its state. */
#ifndef TRAWL_SCAN_CHAIN_H
#define TRAWL_SCAN_CHAIN_H

#include "scan/edges.h"
#include "scan/scanner.h"

typedef struct tw_chain {
    const tw_call *call;
    const tw_source *source;
    const tw_output *outputs; /* NULL if there is only one key */
    uint32_t output;          /* where `link` came from */
    tw_output link;           /* its length is 0 after the last */
    uint64_t text_end;
    tw_boundaries at_end; /* those that hold there */
} tw_chain;

/* Where the source's next hit ends in the input; UINT64_MAX if it has none. */
static inline uint64_t tw_source_next_end(const tw_source *source) {
    if (!source->found.count)
        return UINT64_MAX;
    return tw_layer_end(source->pass->layer, source->base + source->found.hits->end);
}

/* Takes the source's next hit. The chain is empty if no match may end there. */
static inline tw_chain tw_chain_take(const tw_call *call, tw_source *source) {
    tw_hit hit = *source->found.hits++;
    source->found.count--;
    tw_chain chain = {.call = call, .source = source, .text_end = source->base + hit.end};
    chain.at_end = tw_edge_at_end(source, call->input, chain.text_end);
    if (!chain.at_end)
        return chain;
    if (source->found.automaton) {
        chain.outputs = source->found.automaton->outputs;
        chain.output = hit.what;
        chain.link = chain.outputs[hit.what];
    } else {
        chain.link.key = hit.what;
        chain.link.length =
            source->lengths ? *source->lengths++ : tw_key_length(source->found.keys, hit.what);
    }
    return chain;
}

/* Where a key of the chain starts in the input. */
static inline uint64_t tw_chain_start(const tw_chain *chain, const tw_output *link) {
    return tw_layer_start(chain->source->pass->layer, chain->text_end - link->length);
}

/* The boundaries that hold at both edges of the chain's key. */
static inline tw_boundaries tw_chain_edges(const tw_chain *chain) {
    return tw_edge_at_start(chain->source, chain->call->input, chain->text_end - chain->link.length,
                            chain->at_end);
}

/* The slow half of tw_chain_admitted. */
uint32_t tw_chain_find_admitted(const tw_chain *chain, uint32_t first, uint32_t from,
                                tw_boundaries edges);

/* Among the keys equal to `first`, the lowest from `from` on whose pattern passes the scan's tags
 * and has one of these boundaries; TW_NO_KEY if there is none. */
static inline uint32_t tw_chain_admitted(const tw_chain *chain, uint32_t first, uint32_t from,
                                         tw_boundaries edges) {
    if (!edges)
        return TW_NO_KEY;
    if (edges == chain->source->pass->part->boundaries && !chain->call->cursor->tags.active)
        return from;
    return tw_chain_find_admitted(chain, first, from, edges);
}

/* Moves on to a shorter key, leaving out only some that cannot count. Returns false when out of
 * memory. */
bool tw_chain_next(tw_chain *chain);

/* The chain's key, as `match`, has lost to `rival`. Moves on to the keys that start after the
 * rival. Returns false when out of memory. */
bool tw_chain_yield(tw_chain *chain, const trawl_match *match, const trawl_match *rival);

/* Moves on to the longest key that starts at `least` or later. */
void tw_chain_skip_to(tw_chain *chain, uint64_t least);

#endif
