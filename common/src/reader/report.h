/* What there is to say about one file: an error, or else a warning for each kind of doubt. */
#ifndef COMMON_REPORT_H
#define COMMON_REPORT_H

#include "common/failure.h"
#include "common/pattern_options.h"
#include "common/text.h"
#include "reader/span.h"

typedef enum doubt {
    /* The file seems to have another format. That explains any other doubt, so it comes alone. */
    DOUBT_TABLE_AS_PLAIN,
    DOUBT_JSON_AS_PLAIN,
    DOUBT_HOSTS_AS_PLAIN,
    DOUBT_PAIRS_AS_PLAIN,
    DOUBT_CELLS_AS_PLAIN,
    DOUBT_NOTES_AS_PLAIN,
    DOUBT_ADBLOCK_AS_PLAIN,
    DOUBT_LAST_OF_FORMAT = DOUBT_ADBLOCK_AS_PLAIN,

    DOUBT_DEFANGED,
    DOUBT_RANGE_AS_TEXT,
    DOUBT_BROKEN_RANGE,
    DOUBT_WILDCARD,
    DOUBT_REGULAR_EXPRESSION,
    DOUBT_OTHER_ARROW,
    DOUBT_NEEDLESS_ENCODING,
    DOUBT_NOT_UTF8,
    DOUBT_LOST_CHARACTER,
    DOUBT_COMMENT,
    DOUBT_TRAILING_COMMENT,
    DOUBT_FENCE,
    DOUBT_SPACES,
    DOUBT_NO_BREAK_SPACE,
    DOUBT_NUL,
    DOUBT_UNSEEN,
    DOUBT_DECOMPOSED,
    DOUBT_ROUNDED_NUMBER,
    DOUBT_ROWS_ABOVE_HEADER,
    DOUBT_HEADER_AS_PATTERN,
    DOUBT_MISSPELLED_COLUMN,
    DOUBT_OTHER_DELIMITER,
    DOUBT_EXTRA_CELLS,
    DOUBT_SWALLOWED_LINES,
    DOUBT_TOTAL_ROW,
    DOUBT_ROW_WITHOUT_PATTERN,
    DOUBT_OTHER_ENCODINGS,
    DOUBT_OTHER_EXCEPTION,
    DOUBT_OPTIONS_UNUSED,
    DOUBT_NO_PATTERNS,

    /* Something that was asked for is left out, so these are sent even with `literal`. */
    DOUBT_NO_BASE64,
    DOUBT_FIRST_OF_OMISSIONS = DOUBT_NO_BASE64,
    DOUBT_NO_UTF16,
    DOUBT_KINDS
} doubt;

/* Text from the file as a message gives it: " ('text')", or nothing if text is to be hidden. */
typedef struct quotation {
    char text[sizeof(shown_text) + 16];
} quotation;

typedef struct doubt_tally {
    uint64_t lines;
    uint64_t first_line;
    uint64_t last_line;
    quotation first_text;
} doubt_tally;

typedef struct file_report {
    const pattern_options *options;
    failure *error;
    const char *name;
    bool is_of_exceptions; /* as with --except-file */
    uint64_t line;         /* the one being read, from 1; 0 stands for the whole file */
    doubt_tally doubts[DOUBT_KINDS];
    char cell_flags[80]; /* the advice for DOUBT_CELLS_AS_PLAIN */
} file_report;

quotation report_quote(const file_report *report, span text);

/* These describe a failure at the current line, and return false. */
__attribute__((format(printf, 2, 3))) bool report_error(file_report *report, const char *format,
                                                        ...);
bool report_no_memory(file_report *report);
bool report_failure(file_report *report, const failure *cause);
bool report_errno(file_report *report, int cause);

/* Fails if the caller no longer wants the list. */
bool report_check_cancel(file_report *report);

/* Gives the failure that has been described another code than FAILURE_INVALID_ARGUMENT. */
static inline bool report_code(file_report *report, int code) {
    report->error->code = code;
    return false;
}

void report_doubt(file_report *report, doubt kind, span text);

/* What to do about a doubt, such as "use --refang". */
const char *report_advice(const file_report *report, doubt kind);

/* The doubt of the file's format, or DOUBT_KINDS if there is none. */
doubt report_doubt_of_format(const file_report *report);

/* Sends the warnings. They wait for the file's end, so that an error comes alone. */
void report_warnings(const file_report *report);

#endif
