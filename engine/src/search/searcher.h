/* A searcher is one thread's way into a dictionary: it finds the keys in a block of text, by a
 * plan of prefilters or by the automaton. */
#ifndef TRAWL_SEARCH_SEARCHER_H
#define TRAWL_SEARCH_SEARCHER_H

#include "search/dictionary.h"
#include "search/request.h"

typedef struct tw_searcher tw_searcher;

/* NULL when out of memory. The searcher adds its work to `stats`. */
tw_searcher *tw_searcher_new(const tw_dictionary *dictionary, trawl_scanner_stats *stats);
void tw_searcher_free(tw_searcher *searcher);
size_t tw_searcher_bytes(const tw_searcher *searcher);

/* What the searcher has made for its text so far, or NULL. It lasts until the next search. */
const tw_plan *tw_searcher_learned_plan(const tw_searcher *searcher);

/* Fills one of `found` for each key set, in the dictionary's order. The hits last until the
 * searcher's next use. Returns false when out of memory. */
bool tw_search_block(tw_searcher *searcher, tw_progress *progress, const tw_search *search,
                     tw_found found[TW_MAX_KEY_SETS]);

typedef enum tw_outcome {
    TW_NO_HITS,
    TW_SOME_HITS,
    TW_NO_MEMORY
} tw_outcome;

/* The same for a whole text of one block, by a shorter way if it is small. `found` is filled only
 * if there are hits. */
tw_outcome tw_search_text(tw_searcher *searcher, const uint8_t *text, size_t size, unsigned variant,
                          tw_found found[TW_MAX_KEY_SETS]);

#endif
