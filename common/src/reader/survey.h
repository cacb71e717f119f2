/* The columns `encodings` and `exception` came after version 1.0, which ignored them as it does any
 * unknown column. A table that uses such a name for notes of its own must load as it did. So all of
 * the column is surveyed first, and if any cell holds other text, none of it counts. */
#ifndef COMMON_SURVEY_H
#define COMMON_SURVEY_H

#include "reader/columns.h"
#include "reader/report.h"

/* Starts as {0}. */
typedef struct column_survey {
    column_set ignored;
} column_survey;

/* Both leave the value alone if the cell is empty, and fail if it holds other text. */
bool survey_read_encodings(span cell, uint32_t *encodings);
bool survey_read_exception(span cell, uint32_t *exception);

/* Takes a cell of one of the two columns, on the report's current line. */
void survey_cell(column_survey *survey, file_report *report, column which, span cell);

/* For a column that is unusable whatever its cells say. */
void survey_reject(column_survey *survey, file_report *report, column which, span evidence);

/* Makes an error of the first warning, for a table that shows itself to be no old one. */
bool survey_refuse(const column_survey *survey, file_report *report);

#endif
