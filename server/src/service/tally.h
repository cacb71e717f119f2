/* A count for each pattern. Pages are made when a pattern in them matches, so a small scan with a
 * huge set stays cheap. */
#ifndef SERVER_SERVICE_TALLY_H
#define SERVER_SERVICE_TALLY_H

#include <stdbool.h>
#include <trawl.h>

/* Starts as {.pattern_count = N}. */
typedef struct tally {
    size_t pattern_count;
    uint64_t **pages;
} tally;

/* False if memory ran out. */
bool tally_add(tally *self, const trawl_match *matches, size_t count);

/* Moves `*pattern` on to the first that has matched, from itself on, and returns its count. Returns
 * 0 if there is none. */
uint64_t tally_next(const tally *self, uint32_t *pattern);

/* Frees its memory; all counts are 0 again. */
void tally_clear(tally *self);

#endif
