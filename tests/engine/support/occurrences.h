/* Finding occurrences by comparing each pattern with the text, symbol by symbol. */
#ifndef TRAWL_TESTS_OCCURRENCES_H
#define TRAWL_TESTS_OCCURRENCES_H

#include "support/problem.h"

/* Appends a trawl_match for each occurrence that passes its boundary, in no particular order.
 * Returns false if it gave up at the limit that reference_open describes. */
bool find_occurrences(const problem *task, size_t limit, buffer *matches);

#endif
