/* The scanners that one worker keeps between calls, since a scanner gets faster with use. */
#ifndef SERVER_SETS_SCANNERS_H
#define SERVER_SETS_SCANNERS_H

#include "sets/live_set.h"

enum {
    MAX_KEPT_SCANNERS = 256 /* a miss looks at them all */
};

typedef struct kept_scanner {
    trawl_scanner *scanner;
    live_set *set;
    size_t bytes;
} kept_scanner;

/* Starts as {.max_bytes = N}. */
typedef struct scanners {
    size_t max_bytes;
    size_t bytes;
    size_t count;
    kept_scanner kept[MAX_KEPT_SCANNERS]; /* the least recently used comes first */
} scanners;

void scanners_clear(scanners *self);

/* Lends a scanner for a set that the caller holds; another borrower gets another one. NULL if
 * memory ran out. */
trawl_scanner *scanners_borrow(scanners *self, live_set *set);

/* Takes it back, and frees the least recently used of the others past the limit. */
void scanners_return(scanners *self, live_set *set, trawl_scanner *scanner);

/* Frees the scanners of retired sets, so that the sets can go too. */
void scanners_drop_retired(scanners *self);

#endif
