/* One classic matcher at work on one text, which may come in pieces. It sees plain bytes: case is
 * the business of classic_spell, and boundaries and modes that of classic_stream. */
#ifndef CLASSIC_SEARCH_H
#define CLASSIC_SEARCH_H

#include "classic/set.h"

/* A comparison of a pattern's byte with the text's. For an automaton it is an attempt to leave a
 * state: `pattern_at` is the state's depth, and the bytes agree if the next state is deeper. */
typedef struct classic_step {
    uint64_t text_at;
    uint32_t pattern_at;
    bool agrees;
} classic_step;

/* Either callback may be NULL. Occurrences come by end, then start, then index. */
typedef struct classic_observer {
    void (*on_step)(void *context, classic_step step);
    void (*on_occurrence)(void *context, trawl_match occurrence);
    void *context;
} classic_observer;

typedef struct classic_effort {
    uint64_t steps;
    /* Comparisons of the pattern with itself; for ac-memo, the cells that it has worked out. The
     * other two automata are built beforehand, and count none. */
    uint64_t setup;
} classic_effort;

typedef struct classic_search classic_search;

/* For a set whose patterns all have one case mode; it must not be empty. */
classic_search *classic_search_new(const classic_set *set, classic_observer observer);
void classic_search_free(classic_search *search);

/* Makes `staged` forget which byte the text's is not, which turns its trace into that of `mp`. */
void classic_search_forget_mismatches(classic_search *search);

bool classic_search_feed(classic_search *search, const void *text, size_t size);

/* Begins another text. Tables that were filled on demand stay, and the effort goes on counting. */
void classic_search_rewind(classic_search *search);

classic_effort classic_search_effort(const classic_search *search);

#endif
