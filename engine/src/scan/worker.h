/* What a scanner keeps for one pass of one part, from input to input. */
#ifndef TRAWL_SCAN_WORKER_H
#define TRAWL_SCAN_WORKER_H

#include "network/finder.h"
#include "search/searcher.h"

enum {
    TW_END_KINDS = 8 /* the combinations of the word, line and domain boundaries */
};

/* What is known about one output of an automaton; chain.c explains it. */
typedef struct tw_skip_link {
    uint64_t generation; /* of the automaton */
    uint64_t selection;  /* of the scan */
    uint32_t next[TW_END_KINDS];
    bool always_loses;
} tw_skip_link;

typedef struct tw_skip_links {
    tw_skip_link *items;
    size_t capacity;
} tw_skip_links;

/* Starts zeroed. */
typedef struct tw_worker {
    tw_searcher *searcher; /* NULL for addresses */
    tw_address_hits addresses;
    tw_skip_links skip_links[TW_MAX_KEY_SETS];
} tw_worker;

#endif
