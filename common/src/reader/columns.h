/* The columns of a table, which are also the keys of a JSON object. */
#ifndef LISTS_COLUMNS_H
#define LISTS_COLUMNS_H

#include "common/pattern_file.h"
#include "reader/span.h"

/* In the order of a table that has no header. */
typedef enum column {
    COLUMN_PATTERN,
    COLUMN_LABEL,
    COLUMN_TAGS,
    COLUMN_CASE,
    COLUMN_BOUNDARY,
    COLUMN_REPLACEMENT,
    COLUMN_COUNT,
    COLUMN_UNKNOWN = COLUMN_COUNT
} column;

/* As the user knows it: `pattern_column` renames the first. */
const char *column_name(const pattern_options *options, column which);

/* Letter case, spaces at the ends and a plural s make no difference. */
column column_of_heading(const pattern_options *options, span heading);

/* The optional column that an unknown heading was probably meant to be, or COLUMN_UNKNOWN. */
column column_resembling(span heading);

#endif
