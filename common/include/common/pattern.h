/* What the command and the server both ask about patterns. */
#ifndef COMMON_PATTERN_H
#define COMMON_PATTERN_H

#include <stdbool.h>

#include "trawl.h"

static inline trawl_pattern pattern_at(const trawl_list *list, size_t index) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    trawl_list_get(list, index, &pattern, NULL);
    return pattern;
}

/* Names the first of its options that goes beyond searching for the literal, with case ignored or
 * between word or line boundaries; such as "loose case (--loose)". NULL if it has none. */
const char *pattern_advanced_option(const trawl_pattern *pattern);

bool pattern_has_tag(const trawl_pattern *pattern, const char *tag);

bool any_pattern_has_replacement(const trawl_list *list);

#endif
