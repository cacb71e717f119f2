#include "common/pattern.h"

#include <string.h>

const char *pattern_advanced_option(const trawl_pattern *pattern) {
    if (pattern->boundary == TRAWL_BOUNDARY_ADDRESS)
        return "the address boundary (--address, --indicators)";
    if (pattern->boundary == TRAWL_BOUNDARY_DOMAIN)
        return "the domain boundary (--domain, --indicators)";
    if (pattern->case_mode == TRAWL_CASE_LOOSE)
        return "loose case (--loose)";
    if (pattern->exception)
        return "exceptions (--except)";
    return pattern->encodings ? "encoded forms (--also)" : NULL;
}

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
