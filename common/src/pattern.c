#include "common/pattern.h"

#include <string.h>

bool pattern_has_tag(const trawl_pattern *pattern, const char *tag) {
    for (size_t index = 0; index < pattern->tag_count; index++)
        if (strcmp(pattern->tags[index], tag) == 0)
            return true;
    return false;
}

bool any_pattern_has_replacement(const trawl_list *list) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t index = 0; trawl_list_get(list, index, &pattern, NULL) == TRAWL_OK; index++)
        if (pattern.replacement)
            return true;
    return false;
}
