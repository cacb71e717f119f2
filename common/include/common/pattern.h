/* What the command and the server both ask about patterns. */
#ifndef LISTS_PATTERN_H
#define LISTS_PATTERN_H

#include <stdbool.h>

#include "trawl.h"

enum {
    PATTERN_OPTION_VALUES = 3
};

/* As pattern files spell them, in the order of trawl_case and trawl_boundary. */
extern const char *const pattern_case_names[];
extern const char *const pattern_boundary_names[];

bool pattern_has_tag(const trawl_pattern *pattern, const char *tag);

bool any_pattern_has_replacement(const trawl_list *list);

#endif
