/* The columns of a table, which are also the keys of a JSON object. */
#ifndef COMMON_COLUMNS_H
#define COMMON_COLUMNS_H

#include "common/pattern_options.h"
#include "reader/span.h"

typedef enum column {
    /* In the order of a table that has no header. */
    COLUMN_PATTERN,
    COLUMN_LABEL,
    COLUMN_TAGS,
    COLUMN_CASE,
    COLUMN_BOUNDARY,
    COLUMN_REPLACEMENT,
    /* Version 1.0 ignored these, so a table may use their names for something else. See survey.h.
     */
    COLUMN_ENCODINGS,
    COLUMN_EXCEPTION,
    COLUMN_COUNT,
    COLUMN_UNKNOWN = COLUMN_COUNT,
    COLUMN_FIRST_LATE = COLUMN_ENCODINGS
} column;

/* Has the bit 1 << column for each of its members. */
typedef unsigned column_set;

static inline bool column_is_in(column_set columns, column which) {
    return columns >> which & 1;
}

/* The heading that a flag such as --label-column gives it, or NULL. */
const char *column_chosen_name(const pattern_options *options, column which);

/* As the user knows it. */
const char *column_name(const pattern_options *options, column which);

/* What flags call it: "label" in --label-column. */
const char *column_usual_name(column which);

/* Letter case, spaces at the ends and a plural s make no difference. Flags can give one heading
 * several meanings. */
column_set columns_of_heading(const pattern_options *options, span heading);

/* The optional column that an unknown heading was probably meant to be, or COLUMN_UNKNOWN. */
column column_resembling(span heading);

#endif
