/* When only the lines that match are wanted, a pattern that holds another adds nothing: a line with
 * "other" has "he" too. Word lists are full of those, and compile and scan faster without them. */
#ifndef COMMAND_PATTERNS_PRUNE_H
#define COMMAND_PATTERNS_PRUNE_H

#include "trawl.h"

/* Returns a list that matches the same lines, in a scan without tags or decoding. That is the given
 * one, or else it has been freed. */
trawl_list *prune_for_lines(trawl_list *list);

#endif
