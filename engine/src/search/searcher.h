/* A searcher is one thread's way into a dictionary: it finds the keys in a block of text, by the
 * prefilter or by the automaton. */
#ifndef TRAWL_SEARCH_SEARCHER_H
#define TRAWL_SEARCH_SEARCHER_H

#include "search/dictionary.h"

typedef struct tw_searcher tw_searcher;

/* NULL when out of memory. The searcher adds its work to `stats`. */
tw_searcher *tw_searcher_new(const tw_dictionary *dictionary, trawl_scanner_stats *stats);
void tw_searcher_free(tw_searcher *searcher);
size_t tw_searcher_bytes(const tw_searcher *searcher);

/* Where an automaton stood when it last read some of a text. */
typedef struct tw_saved_state {
    uint64_t offset;
    uint64_t generation; /* of the automaton that `state` belongs to */
    uint64_t stay_until; /* catching up is paid for by staying with the automaton this far */
    uint32_t state, depth;
} tw_saved_state;

/* What a text keeps from one block to the next, whichever searcher reads it. */
typedef struct tw_progress {
    bool has_states; /* false at the start of a text, and then the rest need not be set */
    tw_saved_state states[TW_MAX_KEY_SETS];
} tw_progress;

static inline void tw_progress_reset(tw_progress *progress) {
    progress->has_states = false;
}

typedef struct tw_search {
    tw_block block;   /* of at most TW_BLOCK_BYTES */
    uint64_t base;    /* the offset of block.text[0] */
    uint64_t floor;   /* no occurrence that starts earlier is wanted */
    unsigned variant; /* of the automaton */
    bool last;        /* no block follows */
} tw_search;

/* The occurrences of one key set. */
typedef struct tw_found {
    tw_hit *hits; /* in the order of their ends; the caller may overwrite them */
    size_t count;
    const tw_keys *keys;
    const tw_automaton *automaton; /* whose outputs the hits name; NULL if they name keys */
    uint64_t generation;           /* of the automaton */
} tw_found;

/* Fills one of `found` for each key set, in the dictionary's order. The hits last until the
 * searcher's next use. Returns false when out of memory. */
bool tw_search_block(tw_searcher *searcher, tw_progress *progress, const tw_search *search,
                     tw_found found[TW_MAX_KEY_SETS]);

#endif
