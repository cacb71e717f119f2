/* Holding the engine to itself: a request must have one answer, however its input is cut. This
 * needs no reference, so it suits every option. */
#ifndef TRAWL_TESTS_CUTS_H
#define TRAWL_TESTS_CUTS_H

#include "support/dice.h"

#include <trawl.h>

/* The options need no struct_size. */
typedef struct request {
    bool rewrites;
    trawl_scan_options scan;
    trawl_rewrite_options rewrite;
} request;

typedef struct full_match {
    uint64_t start, end;
    trawl_span span; /* in the scan's unit */
    uint32_t pattern, encoding;
} full_match;

typedef struct cutting {
    trawl_set *set;
    trawl_scanner *scanner;
    view text;
    size_t most_splits; /* a text with more places to split it gets a sample of them */
    dice *chance;
} cutting;

/* Compiles the list, with default options, for a job, and frees the list. Ends the program if that
 * fails. */
cutting cutting_open(trawl_list *list);
void cutting_close(cutting *job);

/* Sets `answer` to the output of a rewrite, or to a full_match for each match of a scan. Then asks
 * again of streams, of trawl_scan_documents and of overlapping pieces. Returns false, with a report
 * on standard error, if an answer differs or a promise of trawl.h is broken. */
bool answer_at_every_cut(const cutting *job, request asked, buffer *answer);

#endif
