#include "reader/report.h"

#include "character.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>

enum {
    QUOTED_BYTES = 60,
    NAME_BYTES = 200
};

/* What was found, and the advice that goes before ", or --literal ...". */
static const struct {
    const char *finding;
    const char *advice;
} doubt_texts[DOUBT_KINDS] = {
    [DOUBT_TABLE_AS_PLAIN] = {"this looks like a table, but each whole line is read as a pattern",
                              "use --format csv"},
    [DOUBT_JSON_AS_PLAIN] = {"this looks like JSON, but each whole line is read as a pattern",
                             "use --format jsonl"},
    [DOUBT_HOSTS_AS_PLAIN] =
        {"this looks like a hosts file, but each whole line is read as a pattern",
         "use --format hosts"},
    [DOUBT_PAIRS_AS_PLAIN] =
        {"this looks like a pattern and its replacement, but each whole line is "
         "read as a pattern",
         "use --format pairs"},
    [DOUBT_CELLS_AS_PLAIN] =
        {"this looks like several cells, but each whole line is read as a pattern", NULL},
    [DOUBT_NOTES_AS_PLAIN] =
        {"this looks like an entry and a comment, but each whole line is read as "
         "a pattern",
         "use --indicators, --domain or --address, which drop the comment"},
    [DOUBT_ADBLOCK_AS_PLAIN] = {"this looks like an Adblock rule, but each whole line is read as a "
                                "pattern",
                                "take the list's version with plain names, and use --domain"},
    [DOUBT_DEFANGED] = {"this looks defanged, but is read as it stands", "use --refang"},
    [DOUBT_RANGE_AS_TEXT] = {"this looks like a range of addresses, but is read as text",
                             "use --address or --indicators"},
    [DOUBT_BROKEN_RANGE] = {"this is no valid address or CIDR range, and is read as a word",
                            "correct it"},
    [DOUBT_WILDCARD] = {"this looks like a wildcard for subdomains, but * is read as text",
                        "use --domain or --indicators"},
    [DOUBT_REGULAR_EXPRESSION] =
        {"this is marked as a regular expression or glob, but is read as text",
         "list the texts that it stands for"},
    [DOUBT_OTHER_ARROW] = {"the line has => but no ==>, and so is a pattern without a replacement",
                           "write old==>new"},
    [DOUBT_NEEDLESS_ENCODING] = {"this looks like UTF-8, but is read in another encoding",
                                 "leave out --encoding"},
    [DOUBT_NOT_UTF8] = {"the text is not UTF-8, and is read as raw bytes",
                        "name the file's encoding, such as --encoding windows-1252"},
    [DOUBT_LOST_CHARACTER] = {"the pattern has U+FFFD, which a failed conversion leaves",
                              "export the list again as UTF-8"},
    [DOUBT_COMMENT] = {"this looks like a comment, but is read as a pattern",
                       "use --comments to skip such lines"},
    [DOUBT_TRAILING_COMMENT] = {"what follows # is read as part of the pattern",
                                "put a comment on a line of its own"},
    [DOUBT_FENCE] = {"this looks like a Markdown fence, but is read as a pattern",
                     "delete the line"},
    [DOUBT_SPACES] = {"spaces at the start or end are read as part of the text",
                      "use --trim to drop them"},
    [DOUBT_NO_BREAK_SPACE] = {"the pattern has a no-break space, which no ordinary space matches",
                              "type the space again"},
    [DOUBT_NUL] = {"the pattern has a NUL byte",
                   "use --encoding UTF-16LE or the like if the file is UTF-16 or UTF-32"},
    [DOUBT_UNSEEN] = {"the pattern has a control or invisible character", "delete it"},
    [DOUBT_DECOMPOSED] = {"decomposed accents do not match the composed ones of most text",
                          "use --normalize nfc"},
    [DOUBT_ROUNDED_NUMBER] = {"this looks like a long number that a spreadsheet has rounded",
                              "format the column as text and enter it again"},
    [DOUBT_ROWS_ABOVE_HEADER] = {"this is taken for the header, and the rows above it are skipped",
                                 "use --no-header if they are patterns"},
    [DOUBT_HEADER_AS_PATTERN] =
        {"this may be a header, but is read as a pattern",
         "name the column of the patterns with --pattern-column, give each table its own file"},
    [DOUBT_MISSPELLED_COLUMN] = {"a column is ignored, though its name is close to a known one",
                                 "call it label, tags, case, boundary, replacement, encodings or "
                                 "exception, name it with --label-column or --replacement-column"},
    [DOUBT_OTHER_DELIMITER] = {"this looks like several cells, but is read as one pattern",
                               "name the separator with --delimiter"},
    [DOUBT_EXTRA_CELLS] = {"the row has more cells than the header, the last ones empty",
                           "put quotes round a cell that holds the separator"},
    [DOUBT_SWALLOWED_LINES] = {"a quoted cell runs over several lines",
                               "double a quote that is meant as text"},
    [DOUBT_TOTAL_ROW] = {"this looks like a row of totals, but is read as a pattern",
                         "delete the row"},
    [DOUBT_ROW_WITHOUT_PATTERN] = {"the row has no pattern and is skipped", "fill it in"},
    [DOUBT_OTHER_ENCODINGS] = {"the whole column 'encodings' is ignored, since it holds an unknown "
                               "encoding or is there twice",
                               "write utf16le, utf16be or base64, rename the column"},
    [DOUBT_OTHER_EXCEPTION] =
        {"the whole column 'exception' is ignored, since it holds other text than "
         "true and false or is there twice",
         "write one of those, rename the column"},
    [DOUBT_OPTIONS_UNUSED] = {"a compiled set keeps its own case, boundaries and accents",
                              "give -i, -w and the like to 'trawl compile'"},
    [DOUBT_NO_PATTERNS] = {"the file has no patterns", "check that it is the right one"},
    [DOUBT_NO_BASE64] =
        {"the pattern is not sought in base64, since it is too short to be told apart "
         "there or is a range",
         "base64 needs a text of 4 bytes or more"},
    [DOUBT_NO_UTF16] = {"the pattern is not sought in UTF-16, since it is not UTF-8",
                        "only text has that form"},
};

quotation report_quote(const file_report *report, span text) {
    quotation quoted = {""};
    if (report->options->hide_text || !text.size)
        return quoted;
    size_t size = 0;
    while (size < text.size && size < QUOTED_BYTES)
        size += character_at(text.data + size, text.size - size).size;
    snprintf(quoted.text, sizeof quoted.text, " ('%s%s')", text_show_bytes(text.data, size).text,
             size < text.size ? "..." : "");
    return quoted;
}

/* Writes "NAME:LINE: " and returns its length. Of a long path it is the end that tells. */
static size_t write_place(failure *out, const char *name, uint64_t line) {
    size_t length = strlen(name);
    size_t cut = length > NAME_BYTES ? length - NAME_BYTES : 0;
    while (cut && (name[cut] & 0xC0) == 0x80)
        cut++;
    char number[24] = "";
    if (line)
        snprintf(number, sizeof number, ":%" PRIu64, line);
    return (size_t)snprintf(out->message, sizeof out->message, "%s%s%s: ", cut ? "..." : "",
                            text_show(name + cut).text, number);
}

bool report_error(file_report *report, const char *format, ...) {
    failure *error = report->error;
    error->code = FAILURE_INVALID_ARGUMENT;
    size_t used = write_place(error, report->name, report->line);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(error->message + used, sizeof error->message - used, format, arguments);
    va_end(arguments);
    return false;
}

bool report_no_memory(file_report *report) {
    report_error(report, "out of memory");
    return report_code(report, FAILURE_RESOURCE_EXHAUSTED);
}

bool report_failure(file_report *report, const failure *cause) {
    report->line = 0;
    report_error(report, "%s", cause->message);
    return report_code(report, cause->code);
}

bool report_errno(file_report *report, int cause) {
    char words[128];
    report->line = 0;
    report_error(report, "%s", strerror_r(cause, words, sizeof words));
    return report_code(report, cause == ENOENT   ? FAILURE_NOT_FOUND
                               : cause == EACCES ? FAILURE_PERMISSION_DENIED
                                                 : FAILURE_INTERNAL);
}

bool report_check_cancel(file_report *report) {
    const pattern_options *options = report->options;
    if (!options->cancel || !options->cancel(options->cancel_context))
        return true;
    report_error(report, "the reading was cancelled");
    return report_code(report, FAILURE_CANCELLED);
}

void report_doubt(file_report *report, doubt kind, span text) {
    doubt_tally *tally = &report->doubts[kind];
    if (!tally->lines) {
        tally->first_line = report->line;
        tally->first_text = report_quote(report, text);
    }
    tally->lines += !tally->lines || tally->last_line != report->line;
    tally->last_line = report->line;
}

const char *report_advice(const file_report *report, doubt kind) {
    return kind == DOUBT_CELLS_AS_PLAIN ? report->cell_flags : doubt_texts[kind].advice;
}

doubt report_doubt_of_format(const file_report *report) {
    for (doubt kind = 0; kind <= DOUBT_LAST_OF_FORMAT; kind++)
        if (report->doubts[kind].lines)
            return kind;
    return DOUBT_KINDS;
}

static void warn_of(const file_report *report, doubt kind) {
    const doubt_tally *tally = &report->doubts[kind];
    char others[64] = "";
    if (tally->lines > 1)
        snprintf(others, sizeof others, ", as on %" PRIu64 " more line%s", tally->lines - 1,
                 tally->lines > 2 ? "s" : "");
    failure warning;
    size_t used = write_place(&warning, report->name, tally->first_line);
    snprintf(warning.message + used, sizeof warning.message - used, "%s%s%s; %s%s",
             doubt_texts[kind].finding, tally->first_text.text, others, report_advice(report, kind),
             kind < DOUBT_FIRST_OF_OMISSIONS ? ", or use --literal if it is meant" : "");
    report->options->warn(report->options->warn_context, warning.message);
}

void report_warnings(const file_report *report) {
    const pattern_options *options = report->options;
    doubt of_format = report_doubt_of_format(report);
    for (doubt kind = 0; options->warn && kind < DOUBT_KINDS; kind++) {
        bool is_settled = options->literal || (of_format != DOUBT_KINDS && kind != of_format);
        if (report->doubts[kind].lines && (!is_settled || kind >= DOUBT_FIRST_OF_OMISSIONS))
            warn_of(report, kind);
    }
}
