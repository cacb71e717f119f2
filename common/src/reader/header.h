/* Finds a table's delimiter, its header and the places of its columns. */
#ifndef COMMON_HEADER_H
#define COMMON_HEADER_H

#include "reader/survey.h"

#define HEADER_DELIMITERS ",;\t"
#define NO_PLACE SIZE_MAX

typedef struct table_layout {
    char delimiter;
    bool delimiter_is_stated; /* by the options or by the file, not guessed */
    bool padded;              /* the header has a space after its delimiters */
    bool may_be_title;        /* the header is one word */
    size_t width;             /* no row has more cells */
    size_t places[COLUMN_COUNT];
    column_survey survey;
    const char *comment_sign; /* that the header stands behind, or NULL */
    bool sign_is_spaced;
    bool sign_is_in_heading; /* it is part of the first cell */
    span body;               /* the rows below the header */
    uint64_t body_line;
} table_layout;

/* The byte that the option `delimiter` names, or 0 if it names none. */
char header_parse_delimiter(const char *option);

bool header_find(file_report *report, span text, char usual_delimiter, table_layout *layout);

/* Whether some row of the text has the heading of the patterns. */
bool header_is_in(const pattern_options *options, span text);

/* Whether the first lines of a plain list give reason to think that it is a table. */
bool header_suggests_table(const pattern_options *options, span text);

#endif
