/* What the command and the server both ask about patterns. */
#ifndef LISTS_PATTERN_H
#define LISTS_PATTERN_H

#include <stdbool.h>

#include "trawl.h"

bool pattern_has_tag(const trawl_pattern *pattern, const char *tag);

bool any_pattern_has_replacement(const trawl_list *list);

#endif
