#include "backend/list_traits.h"

#include <string.h>

/* A loose pattern matches a line end where it has white space, and some characters outside ASCII
 * decompose into a space. */
static bool may_hold_space(const trawl_pattern *pattern) {
    const unsigned char *bytes = pattern->literal;
    for (size_t i = 0; i < pattern->literal_size; i++)
        if (bytes[i] <= ' ' || bytes[i] > '~')
            return true;
    return false;
}

static bool may_hold_line_end(const trawl_pattern *pattern) {
    if (pattern->encodings != 0)
        return true;
    if (pattern->case_mode == TRAWL_CASE_LOOSE)
        return may_hold_space(pattern);
    return memchr(pattern->literal, '\n', pattern->literal_size) != NULL;
}

list_traits list_traits_of(const trawl_list *list, uint64_t decode) {
    if (list == NULL || decode != 0)
        return (list_traits){0};
    list_traits traits = {.stays_in_lines = true, .can_skim = true};
    for (size_t i = 0, count = trawl_list_count(list); i < count; i++) {
        trawl_pattern pattern = pattern_at(list, i);
        if (may_hold_line_end(&pattern))
            return (list_traits){0};
        traits.has_boundaries |= pattern.boundary != TRAWL_BOUNDARY_NONE;
        if (pattern.exception || pattern.case_mode == TRAWL_CASE_LOOSE ||
            pattern.boundary == TRAWL_BOUNDARY_DOMAIN || pattern.boundary == TRAWL_BOUNDARY_ADDRESS)
            traits.can_skim = false;
    }
    return traits;
}
