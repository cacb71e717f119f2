/* Makes a pattern of a table's row or a JSON object. */
#ifndef COMMON_RECORD_H
#define COMMON_RECORD_H

#include "reader/reading.h"
#include "reader/survey.h"

/* Starts as {0}, and keeps its memory from one pattern to the next. */
typedef struct pattern_record {
    span values[COLUMN_COUNT]; /* `data` is NULL for one that is absent */
    bool pattern_is_bare;      /* see list_entry */
    column_survey survey;
    byte_buffer literal;
    byte_buffer label;
    byte_buffer tags; /* each with a NUL behind it */
    byte_buffer tag_pointers;
} pattern_record;

void record_free(pattern_record *record);

/* Forgets the values and tags. */
void record_clear(pattern_record *record);

/* Gives the record a tag, besides any in its value for COLUMN_TAGS. */
bool record_add_tag(file_reading *reading, pattern_record *record, span tag);

bool record_add_to_list(file_reading *reading, pattern_record *record);

#endif
