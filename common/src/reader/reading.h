/* The state of reading one file, and the steps that every format takes for each pattern. */
#ifndef LISTS_READING_H
#define LISTS_READING_H

#include "reader/spelling.h"
#include "reader/unique_list.h"

typedef struct file_reading {
    file_report report;
    unique_list *patterns;
    bool found_pattern; /* be it one that an earlier file had */
    harmless_characters harmless;
} file_reading;

/* A pattern with the case and boundary of the options. */
static inline trawl_pattern reading_default_pattern(const file_reading *reading) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.case_mode = reading->report.options->case_mode;
    pattern.boundary = reading->report.options->boundary;
    return pattern;
}

/* For text that no quotes enclose: applies `trim`, or else doubts any spaces at its ends. */
span reading_trim(file_reading *reading, span text);

/* Applies `hex` or `normalize` to the text. The result may lie in `storage`. */
bool reading_transform(file_reading *reading, span *text, byte_buffer *storage);

/* Adds one pattern. For many, see unique_list_hash. */
bool reading_add(file_reading *reading, const trawl_pattern *pattern);

#endif
