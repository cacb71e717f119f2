/* What docs/matching.md says, computed in the plainest way. */
#ifndef TRAWL_TESTS_REFERENCE_H
#define TRAWL_TESTS_REFERENCE_H

#include "support/problem.h"

typedef struct match_list {
    trawl_match *items;
    size_t count;
} match_list;

/* Every occurrence that passes its boundary, whatever its tags. */
typedef struct reference {
    problem task;
    match_list by_end;    /* then by start, then by index */
    match_list by_start;  /* then by index */
    uint32_t *code_point; /* for each byte offset, the same offset in another unit */
    uint32_t *utf16;
} reference;

/* Gives up, with nothing to free, once it has found more than `limit` occurrences or has worked as
 * long as that would take. */
bool reference_open(reference *truth, const problem *task, size_t limit);
void reference_close(reference *truth);

/* The caller frees the items. */
match_list reference_scan(const reference *truth, const trawl_scan_options *options);
uint64_t reference_offset(const reference *truth, trawl_unit unit, uint64_t byte_offset);

/* Returns the number of matches replaced or runs masked. */
uint64_t reference_rewrite(const reference *truth, const trawl_rewrite_options *options,
                           buffer *output);

#endif
