/* The scanners that one worker keeps between calls, since a scanner gets faster with use. */
#ifndef SERVER_SETS_SCANNERS_H
#define SERVER_SETS_SCANNERS_H

#include "base/failure.h"
#include "sets/live_set.h"

typedef struct kept_scanner {
    trawl_scanner *scanner;
    live_set *set;
    size_t bytes;
    TAILQ_ENTRY(kept_scanner) link;
} kept_scanner;

typedef struct scanners {
    TAILQ_HEAD(scanner_queue, kept_scanner) kept; /* the last used comes first */
    size_t count;
    size_t bytes;
    size_t max_bytes;
} scanners;

void scanners_init(scanners *self, size_t max_bytes);
void scanners_clear(scanners *self);

/* Lends a scanner for a set that the caller holds; another borrower gets another one. NULL on
 * failure. */
kept_scanner *scanners_borrow(scanners *self, live_set *set, failure *why);

/* Takes it back, and frees the least recently used ones past the limit. */
void scanners_return(scanners *self, kept_scanner *borrowed);

/* Frees the scanners of retired sets, so that the sets can go too. */
void scanners_drop_retired(scanners *self);

#endif
