#include "sets/list_limits.h"

#include <inttypes.h>
#include <string.h>

bool check_pattern_count(const limits *bounds, size_t count, failure *why) {
    return count <= bounds->patterns ||
           fail(why, RESOURCE_EXHAUSTED,
                "the list reaches %zu patterns, but the limit is %" PRIu64 " (--max-patterns)",
                count, bounds->patterns);
}

bool check_pattern_part(const limits *bounds, const char *part, size_t size, failure *why) {
    return size <= bounds->pattern_bytes ||
           fail(why, RESOURCE_EXHAUSTED,
                "%s has %zu bytes, but the limit is %" PRIu64 " (--max-pattern-bytes)", part, size,
                bounds->pattern_bytes);
}

bool check_pattern(const limits *bounds, const trawl_pattern *pattern, size_t *bytes,
                   failure *why) {
    size_t label = pattern->label ? strlen(pattern->label) : 0, tags = 0;
    for (size_t index = 0; index < pattern->tag_count; index++)
        tags += strlen(pattern->tags[index]);
    *bytes += pattern->literal_size + label + tags + pattern->replacement_size;
    return check_pattern_part(bounds, "literal", pattern->literal_size, why) &&
           check_pattern_part(bounds, "label", label, why) &&
           check_pattern_part(bounds, "tags", tags, why) &&
           check_pattern_part(bounds, "replacement", pattern->replacement_size, why);
}

bool check_list(const limits *bounds, const trawl_list *list, failure *why) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    size_t bytes = 0, count = trawl_list_count(list);
    for (size_t index = 0; index < count; index++) {
        trawl_list_get(list, index, &pattern, NULL);
        if (!check_pattern(bounds, &pattern, &bytes, why)) {
            failure_prefix(why, "pattern %zu: ", index);
            return false;
        }
    }
    return check_pattern_count(bounds, count, why);
}
