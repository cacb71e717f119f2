/* What a matcher tells of its work. */
#ifndef CLASSIC_STEP_H
#define CLASSIC_STEP_H

#include <stdbool.h>

#include "trawl.h"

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

#endif
