/* What `trawl grep` counts as a match, beyond what the engine reports. */
#ifndef COMMAND_GREP_RULES_H
#define COMMAND_GREP_RULES_H

#include <stdbool.h>

#include "trawl.h"

/* The engine's word and line boundaries differ a little from grep's, and so does its Unicode case.
 * So the engine is asked for every occurrence, and these rules sort them out. */
typedef struct grep_rules {
    const trawl_list *list;
    char line_end;
    bool has_empty_pattern; /* which is not in the list, since the engine has no such thing */
    bool whole_words;
    /* With -w, GNU grep's search for fixed strings has two oddities: the empty pattern matches
     * inside a character, and a word can begin where the last match ended. Some lists it hands to
     * its search for regular expressions, which has neither. */
    bool has_odd_word_starts;
    bool whole_lines;
    bool may_span_lines;  /* such matches are dropped */
    bool maps_to_ascii;   /* see case_map_to_ascii */
    bool checks_case;     /* see case_agrees */
    bool list_has_loners; /* see case_has_loner */
} grep_rules;

static inline bool grep_rules_drop_matches(const grep_rules *rules) {
    return rules->whole_words || rules->whole_lines || rules->may_span_lines || rules->checks_case;
}

#endif
