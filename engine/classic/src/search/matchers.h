/* What the matchers share: the state of a search, and the ways to count and report. They share no
 * logic, so that comparing their traces proves something. */
#ifndef CLASSIC_SEARCH_MATCHERS_H
#define CLASSIC_SEARCH_MATCHERS_H

#include "classic/step.h"
#include "parts.h"

typedef struct classic_search {
    const classic_part *part;
    classic_algorithm algorithm;
    classic_observer observer;
    classic_effort effort;
    uint64_t offset;  /* of the piece being read */
    uint32_t matched; /* the text so far ends in this many bytes of a key that may yet match */

    const uint8_t *key; /* the first one */
    uint32_t length;
    bool forgets_mismatches;
    int32_t
        *borders; /* mp: the longest border of each key[0..j), known up to j = `borders_known` */
    uint32_t borders_known;

    tw_automaton automaton; /* ac-memo's own, or a copy of the part's */
    uint32_t node;
} classic_search;

/* Reads a piece, from `matched` or `node` on, and leaves them as they are after it. */
typedef void classic_matcher(classic_search *search, const uint8_t *text, size_t size);

classic_matcher classic_naive, classic_mp, classic_kmp, classic_staged;
classic_matcher classic_ac_fail, classic_ac_delta;

/* Fills mp's table up to `borders[length]`. */
void classic_mp_fill(classic_search *search, uint32_t length);

uint64_t classic_kmp_setup(const classic_part *part);

/* `at` counts from the start of the piece, and is negative in an earlier one. */
static inline bool classic_note(classic_search *search, uint32_t pattern_at, ptrdiff_t at,
                                bool agrees) {
    search->effort.steps++;
    if (search->observer.on_step != NULL) {
        classic_step step = {search->offset + (uint64_t)at, pattern_at, agrees};
        search->observer.on_step(search->observer.context, step);
    }
    return agrees;
}

/* Reports a key that ends at `end` in the piece, and the keys that are equal to it. */
void classic_report(const classic_search *search, uint32_t key, size_t end);

#endif
