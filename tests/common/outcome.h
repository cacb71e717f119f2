/* What comes of reading a pattern file, as text that a test can compare. */
#ifndef TESTS_COMMON_OUTCOME_H
#define TESTS_COMMON_OUTCOME_H

#include "common/pattern_file.h"
#include "common/text.h"

typedef struct outcome {
    trawl_list *list;     /* NULL after a failure */
    byte_buffer messages; /* the warnings or the error, each on a line */
    size_t message_count;
} outcome;

outcome outcome_of_reading(const char *name, const void *data, size_t size,
                           pattern_options options);
void outcome_free(outcome *result);

/* Such as "<he label=x tag=a tag=b case=1 boundary=2 replacement=y><she>", with escapes. */
void describe_pattern(byte_buffer *out, const trawl_pattern *pattern);
void describe_list(byte_buffer *out, const trawl_list *list);

#endif
