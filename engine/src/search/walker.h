/* A walker searches blocks with the automaton of one key set. Prefilters may have searched the text
 * before a block, so it first catches up: it reads as much of that as a key could reach back. */
#ifndef TRAWL_SEARCH_WALKER_H
#define TRAWL_SEARCH_WALKER_H

#include "automaton/lazy_dfa.h"
#include "search/dictionary.h"
#include "search/request.h"

typedef struct tw_walker {
    const tw_dictionary *dictionary;
    const tw_key_set *set;
    trawl_scanner_stats *stats;
    uint32_t *scratch; /* TW_BLOCK_BYTES entries */
    tw_lazy_dfa dfa;
} tw_walker;

void tw_walker_init(tw_walker *walker, const tw_dictionary *dictionary, const tw_key_set *set,
                    trawl_scanner_stats *stats, uint32_t *scratch);

/* Fills `found`, whose `hits` is set, and adds to `cost`. Returns false when out of memory. */
bool tw_walker_search(tw_walker *walker, tw_saved_state *saved, const tw_search *search,
                      tw_found *found, int64_t *cost);

#endif
