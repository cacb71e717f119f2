#include "common/canonical.h"

#include <stdlib.h>

enum field {
    FIELD_LITERAL = 1,
    FIELD_CASE = 2,
    FIELD_BOUNDARY = 3,
    FIELD_LABEL = 4,
    FIELD_TAG = 5,
    FIELD_REPLACEMENT = 6,
    FIELD_ENCODINGS = 7,
    FIELD_EXCEPTION = 8
};

static void append_field(byte_buffer *out, enum field field, const void *data, size_t size) {
    const uint8_t head[] = {field, (uint8_t)size, (uint8_t)(size >> 8), (uint8_t)(size >> 16),
                            (uint8_t)(size >> 24)};
    byte_buffer_append(out, head, sizeof head);
    byte_buffer_append(out, data, size);
}

static void append_choice(byte_buffer *out, enum field field, uint8_t choice) {
    if (choice)
        append_field(out, field, &choice, 1);
}

static int compare_tags(const void *left, const void *right) {
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static void append_tags(byte_buffer *out, const char *const *tags, size_t count) {
    const char **sorted = calloc(count, sizeof *sorted);
    if (!sorted) {
        out->failed = true;
        return;
    }
    memcpy(sorted, tags, count * sizeof *sorted);
    qsort(sorted, count, sizeof *sorted, compare_tags);
    for (size_t at = 0; at < count; at++)
        if (at == 0 || strcmp(sorted[at - 1], sorted[at]) != 0)
            append_field(out, FIELD_TAG, sorted[at], strlen(sorted[at]));
    free(sorted);
}

void canonical_append(byte_buffer *out, const trawl_pattern *pattern) {
    append_field(out, FIELD_LITERAL, pattern->literal, pattern->literal_size);
    append_choice(out, FIELD_CASE, pattern->case_mode);
    append_choice(out, FIELD_BOUNDARY, pattern->boundary);
    if (pattern->label && *pattern->label)
        append_field(out, FIELD_LABEL, pattern->label, strlen(pattern->label));
    if (pattern->tag_count)
        append_tags(out, pattern->tags, pattern->tag_count);
    if (pattern->replacement)
        append_field(out, FIELD_REPLACEMENT, pattern->replacement, pattern->replacement_size);
    append_choice(out, FIELD_ENCODINGS, (uint8_t)pattern->encodings);
    append_choice(out, FIELD_EXCEPTION, (uint8_t)pattern->exception);
}
