/* What the search of a block is given, and what it gives back. */
#ifndef TRAWL_SEARCH_REQUEST_H
#define TRAWL_SEARCH_REQUEST_H

#include "automaton/automaton.h"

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

#endif
