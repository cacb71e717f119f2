/* Reads patterns as grep does: each line is one, byte for byte, and an empty one matches anywhere.
 */
#ifndef COMMAND_GREP_PATTERNS_H
#define COMMAND_GREP_PATTERNS_H

#include "grep/rules.h"
#include "patterns/pattern_arguments.h"

/* Whether the patterns have no flags but grep's own -i, -w and -x. */
bool grep_patterns_are_plain(const pattern_arguments *patterns);

/* For patterns that are not plain: gives each line of an -e its own. `owned` gets the strings that
 * are to be freed. Complains on failure. */
bool grep_patterns_split(pattern_arguments *patterns, string_list *owned);

/* Fills in all the rules but `list` and `line_end`. Complains and returns NULL on failure. */
trawl_list *grep_patterns_read(const pattern_arguments *patterns, grep_rules *rules);

#endif
