/* The keys of one hit, from the longest to the shortest, and which of their patterns count. */
#ifndef TRAWL_SCAN_CHAIN_H
#define TRAWL_SCAN_CHAIN_H

#include "scan/deliver.h"
#include "scan/detours.h"

enum {
    TW_MAX_SOURCES = TW_MAX_PARTS * TW_MAX_KEY_SETS
};

/* One key set's hits, of which there is at least one. */
typedef struct tw_source {
    const tw_part *part;
    const tw_folded *folded; /* NULL unless the part's text is folded */
    uint64_t base;           /* the offset in that text from which the ends count */
    tw_detours *detours;
    tw_found found;
} tw_source;

/* The offset in the input of one in the source's text. */
static inline uint64_t tw_source_offset(const tw_source *source, uint64_t offset) {
    return source->folded ? tw_folded_to_original(source->folded, offset) : offset;
}

typedef struct tw_chain {
    const tw_outlet *outlet;
    const tw_source *source;
    const tw_output *outputs; /* NULL if there is only one key */
    uint32_t output;          /* where `link` came from */
    tw_output link;           /* its length is 0 after the last */
    uint64_t source_end, end;
} tw_chain;

/* Takes the source's next hit, which ends at `end` in the input. */
static inline tw_chain tw_chain_take(const tw_outlet *outlet, tw_source *source, uint64_t end) {
    tw_hit hit = *source->found.hits++;
    source->found.count--;
    tw_chain chain = {
        .outlet = outlet, .source = source, .source_end = source->base + hit.end, .end = end};
    if (source->found.automaton) {
        chain.outputs = source->found.automaton->outputs;
        chain.output = hit.what;
        chain.link = chain.outputs[hit.what];
    } else {
        chain.link.key = hit.what;
        chain.link.length = tw_key_length(source->found.keys, hit.what);
    }
    return chain;
}

static inline uint64_t tw_chain_start(const tw_chain *chain, const tw_output *link) {
    return tw_source_offset(chain->source, chain->source_end - link->length);
}

/* Whether the match passes its pattern's tags and boundary. */
bool tw_chain_admits(const tw_chain *chain, const trawl_match *match);

/* Moves on to a shorter key, leaving out only some that would not be admitted. Returns false when
 * out of memory. */
bool tw_chain_next(tw_chain *chain);

/* Moves on to the longest key that starts at `least` or later. */
void tw_chain_skip_to(tw_chain *chain, uint64_t least);

#endif
