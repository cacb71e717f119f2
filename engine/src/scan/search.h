/* Finding one part's keys in a block, by its filters or by its automaton. */
#ifndef TRAWL_SCAN_SEARCH_H
#define TRAWL_SCAN_SEARCH_H

#include "automaton/memo.h"
#include "scan/detours.h"
#include "scan/guard.h"

/* What a scanner keeps for a part. */
typedef struct tw_searcher {
    const tw_part *part;
    const tw_tier *tier;
    tw_scratch *scratch;
    trawl_scanner_stats *stats;
    tw_hit *hits; /* room for TW_BLOCK_BYTES */
    tw_guard guard;
    tw_gate_record gate_records[TW_MAX_GATES];
    tw_memo memo;
    tw_detours detours;
} tw_searcher;

/* What an input keeps for a part: where the automaton stood when it last read some of it. Offsets
 * are those of the part's own text, which may be folded. All zero is the start. */
typedef struct tw_bookmark {
    uint64_t offset;
    uint64_t edition;    /* of the automaton that `state` belongs to */
    uint64_t stay_until; /* catching up is paid for by staying with the automaton this far */
    uint32_t state, depth;
} tw_bookmark;

typedef struct tw_search {
    tw_block block;
    uint64_t base;  /* the offset of block.text[0] */
    uint64_t floor; /* no match may start earlier */
    unsigned flavor;
    bool last; /* no block follows */
} tw_search;

typedef struct tw_found {
    tw_hit *hits; /* in the order of their ends */
    size_t count;
    const tw_automaton *automaton; /* whose outputs the hits name; NULL if they name keys */
    uint64_t edition;              /* of the automaton */
    tw_detours *detours;
} tw_found;

/* The hits last until the searcher's next use. Returns false when out of memory. */
bool tw_search_block(tw_searcher *searcher, tw_bookmark *bookmark, const tw_search *search,
                     tw_found *found);

#endif
