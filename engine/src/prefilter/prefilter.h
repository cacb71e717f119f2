/* A prefilter finds some of a dictionary's keys: a screen proposes candidates, and a verifier
 * checks them. It is much faster than an automaton while candidates are few, and has no bound
 * otherwise, so it works against a budget. */
#ifndef TRAWL_PREFILTER_PREFILTER_H
#define TRAWL_PREFILTER_PREFILTER_H

#include "prefilter/verify.h"

#include <assert.h>

typedef struct tw_prefilter {
    tw_design design;
    int cost; /* of screening a position */
    tw_screen_kernel *kernel;
    tw_verifier verifier;
    tw_screen screen;
} tw_prefilter;

/* Adds the block's hits to the hunt's, in no order. Returns false if the hunt must be given up. */
bool tw_prefilter_search(const tw_prefilter *prefilter, tw_hunt *hunt);

/* The two halves of that, which the search of a short text takes one at a time. */

static inline bool tw_reads_past(const tw_screen *screen, size_t first, size_t count, size_t size) {
    return first + TW_MAX(count, TW_STEP) - 1 + screen->ahead > size;
}

/* Screens `count` positions from `first` on, and returns the number of candidates. Near an edge of
 * the text it works on a padded copy. What the padding holds does not matter, since the verifier
 * reads the real text; only the byte right after the text may be tested, as a neighbour. */
TW_INLINE size_t tw_prefilter_screen(const tw_prefilter *prefilter, const tw_hunt *hunt,
                                     const uint8_t *text, size_t size, size_t first, size_t count) {
    const tw_screen *screen = &prefilter->screen;
    const uint8_t *screened = text + first;
    if (first < screen->behind || tw_reads_past(screen, first, count, size)) {
        assert(count <= TW_MAX_COPIED_POSITIONS);
        const size_t start = tw_less(first, screen->behind), end = TW_MIN(first + count, size);
        /* The kernel prefetches from the copy, which does not help the text that follows. */
        tw_prefetch_ahead(screened);
        tw_prefetch_ahead(screened + 128);
        uint8_t *copy = hunt->workspace->padded + TW_COPY_MARGIN;
        copy[end - first] = TW_END_PADDING;
        screened = copy;
        memcpy(copy - (first - start), text + start, end - start);
    }
    return prefilter->kernel(screen, screened, count, &hunt->workspace->room);
}

/* Pays for that screening, and verifies what it found. Returns false to give up. */
TW_INLINE bool tw_prefilter_verify(const tw_prefilter *prefilter, tw_hunt *hunt, size_t first,
                                   size_t count, size_t found) {
    hunt->budget -= hunt->costs->screen_call + (int64_t)count * prefilter->cost;
    if (!found)
        return true;
    hunt->budget -= tw_revisiting_cost(hunt->costs, prefilter->design, found, count);
    return tw_verify(&prefilter->verifier, hunt, first, found, prefilter->screen.tags);
}

#endif
