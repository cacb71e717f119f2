/* Whether an occurrence stands at word or line boundaries. The rules are the engine's, so it is
 * asked: a one-byte pattern takes the occurrence's place between its two neighbours. */
#ifndef CLASSIC_SCAN_BOUNDARIES_H
#define CLASSIC_SCAN_BOUNDARIES_H

#include <stdbool.h>

#include "trawl.h"

enum {
    BOUNDARY_CONTEXT_BYTES = 4 /* the longest character */
};

/* Starts as {0}. */
typedef struct boundary_judge {
    trawl_set *set;
    trawl_scanner *scanner;
    bool failed; /* memory ran out */
} boundary_judge;

bool boundary_judge_init(boundary_judge *judge);
void boundary_judge_free(boundary_judge *judge);

/* The text must hold the context on each side of the occurrence, as far as the input has any. */
bool boundary_holds(boundary_judge *judge, trawl_boundary boundary, const char *text, size_t size,
                    size_t start, size_t end);

#endif
