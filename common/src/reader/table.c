/* The rows of CSV and TSV files. */
#include "reader/formats.h"
#include "reader/header.h"
#include "reader/lookalike.h"
#include "reader/record.h"
#include "reader/rows.h"

typedef struct table {
    file_reading *reading;
    table_layout layout;
    row_reader rows;
    pattern_record record;
    bool has_read_pattern;
} table;

/* NULL if the table or the row lacks it. */
static const table_cell *cell_of(const table *self, column which) {
    size_t place = self->layout.places[which];
    return place < self->rows.cell_count ? &self->rows.cells[place] : NULL;
}

static span value_of(table *self, column which) {
    const table_cell *cell = cell_of(self, which);
    if (!cell)
        return (span){0};
    span text = cell->text;
    if (cell->quoted)
        text = self->reading->report.options->trim ? span_trim(text) : text;
    else if (self->layout.padded || (which != COLUMN_PATTERN && which != COLUMN_REPLACEMENT))
        text = span_trim(text);
    else if (which == COLUMN_REPLACEMENT)
        text = reading_trim(self->reading, text);
    /* A spreadsheet cannot tell an empty cell from an absent one, whatever quotes it writes. */
    return text.size ? text : (span){0};
}

/* As when two exports have been joined. A lone "pattern" may be just that word. */
static bool repeats_header(const table *self) {
    const pattern_options *options = self->reading->report.options;
    size_t headings = 0;
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++) {
        if (self->layout.places[which] == NO_PLACE)
            continue;
        const table_cell *cell = cell_of(self, which);
        if (!cell || !column_is_in(columns_of_heading(options, cell->text), which))
            return false;
        headings++;
    }
    return headings > 1 && !options->no_header;
}

/* That of another table with other columns, or the real one under a title. */
static bool may_be_header(const table *self) {
    const pattern_options *options = self->reading->report.options;
    column_set headings = 0;
    for (size_t at = 0; at < self->rows.cell_count; at++) {
        column_set meanings = columns_of_heading(options, self->rows.cells[at].text);
        headings |= meanings & -meanings;
    }
    bool follows_title = self->layout.may_be_title && !self->has_read_pattern;
    return !options->no_header && (__builtin_popcount(headings) > 1 ||
                                   (follows_title && rows_filled_cells(&self->rows, 0) > 1));
}

/* A row that begins with its separator, and so has no pattern, is how some feeds write comments. */
static bool is_semicolon_comment(const table *self) {
    return self->layout.places[COLUMN_PATTERN] == 0 && self->layout.delimiter == ';' &&
           span_starts_with(self->rows.raw, ";");
}

static bool starts_like_comment(const table *self) {
    return span_starts_with(span_trim(self->rows.raw), "#") || is_semicolon_comment(self);
}

/* Under a header behind a comment sign, other lines with that sign are comments too. But one that
 * could be a row, such as "#1,heron" under "#id,pattern", needs the flag. */
static bool is_comment(const table *self, row_status status) {
    const char *sign = self->layout.comment_sign;
    bool has_flag = self->reading->report.options->comments;
    if (has_flag && is_semicolon_comment(self))
        return true;
    if (!sign || !span_starts_with(self->rows.raw, sign))
        return false;
    size_t cells = self->rows.cell_count;
    size_t place = self->layout.places[COLUMN_PATTERN];
    bool could_be_row =
        status == ROW_READ && cells > 1 && cells > place && cells <= self->layout.width;
    bool is_spaced = span_starts_with(span_after(self->rows.raw, strlen(sign)), " ");
    if (self->layout.sign_is_in_heading)
        return !could_be_row;
    return has_flag || !could_be_row || (is_spaced && self->layout.sign_is_spaced);
}

/* Whether the cell seems to be several. One who names the delimiter has thought of that, so then
 * it takes more: the cell must begin with an address or the like. */
static bool seems_uncut(const table_layout *layout, span text) {
    for (const char *other = HEADER_DELIMITERS; *other; other++) {
        span first = span_first(text, span_find(text, (const char[]){*other, '\0'}));
        if (first.size < text.size &&
            (!layout->delimiter_is_stated || lookalike_is_indicator(first)))
            return true;
    }
    return false;
}

static bool is_total_row(const row_reader *rows) {
    span first = rows->cells[0].text;
    if (rows->cell_count < 2 || !(span_agrees(first, span_of_string("total")) ||
                                  span_agrees(first, span_of_string("grand total"))))
        return false;
    span last = span_trim(rows->cells[rows->cell_count - 1].text);
    return last.size && last.data[0] >= '0' && last.data[0] <= '9';
}

/* Looks for signs that the row is no pattern, or was not cut where its author meant. */
static void doubt_cells(table *self, const table_cell *pattern) {
    file_report *report = &self->reading->report;
    const row_reader *rows = &self->rows;
    const table_layout *layout = &self->layout;
    if (rows->cell_count > layout->width)
        report_doubt(report, DOUBT_EXTRA_CELLS, rows->raw);
    bool is_struck_out = layout->sign_is_in_heading && span_starts_with(rows->raw, "# ");
    if (is_struck_out || (pattern == rows->cells && starts_like_comment(self)))
        report_doubt(report, DOUBT_COMMENT, rows->raw);
    if (may_be_header(self))
        report_doubt(report, DOUBT_HEADER_AS_PATTERN, rows->raw);
    if (is_total_row(rows))
        report_doubt(report, DOUBT_TOTAL_ROW, rows->raw);
    bool may_be_uncut = report->options->no_header || (rows->cell_count == 1 && layout->width > 1);
    if (may_be_uncut && !pattern->quoted && seems_uncut(layout, pattern->text))
        report_doubt(report, DOUBT_OTHER_DELIMITER, rows->raw);
    for (size_t at = 0; at < rows->cell_count && rows->next_line > rows->line + 1; at++) {
        const table_cell *cell = &rows->cells[at];
        if (span_has(cell->text, '\n') &&
            (cell == pattern || span_has(cell->text, layout->delimiter)))
            report_doubt(report, DOUBT_SWALLOWED_LINES, cell->text);
    }
}

static bool refuse_row(table *self, const char *problem, const char *advice) {
    file_report *report = &self->reading->report;
    return report_error(report, "%s%s; %s", problem, report_quote(report, self->rows.raw).text,
                        starts_like_comment(self) ? "use --comments to skip such lines" : advice);
}

/* A row that has text only in ignored columns is a note, or a record that lacks this field. */
static bool skip_row_without_pattern(table *self) {
    for (column which = COLUMN_LABEL; which < COLUMN_FIRST_LATE; which++)
        if (cell_of(self, which) && !cell_is_empty(cell_of(self, which)))
            return refuse_row(self, "the pattern is empty", "fill it in, or delete the row");
    report_doubt(&self->reading->report, DOUBT_ROW_WITHOUT_PATTERN, self->rows.raw);
    return true;
}

static bool read_row(table *self) {
    if (rows_filled_cells(&self->rows, self->layout.width))
        return refuse_row(self, "the row has more cells than the table has columns",
                          "put quotes round a cell that holds the separator, or name another "
                          "separator with --delimiter");
    const table_cell *pattern = cell_of(self, COLUMN_PATTERN);
    if (!pattern || cell_is_empty(pattern))
        return skip_row_without_pattern(self);
    doubt_cells(self, pattern);
    self->has_read_pattern = true;
    record_clear(&self->record);
    self->record.pattern_is_bare = !pattern->quoted;
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++)
        self->record.values[which] = value_of(self, which);
    return record_add_to_list(self->reading, &self->record);
}

static bool survey_row(table *self) {
    for (column which = COLUMN_FIRST_LATE; which < COLUMN_COUNT; which++)
        if (cell_of(self, which))
            survey_cell(&self->record.survey, &self->reading->report, which,
                        cell_of(self, which)->text);
    return true;
}

static bool take_rows(table *self, bool (*take_row)(table *self)) {
    file_report *report = &self->reading->report;
    for (;;) {
        row_status status = rows_next(&self->rows);
        report->line = self->rows.line;
        if (status == ROW_NONE_LEFT)
            return true;
        if (status == ROW_NO_MEMORY)
            return report_no_memory(report);
        if (is_comment(self, status))
            continue;
        if (status == ROW_BAD_QUOTES)
            return refuse_row(self, "a cell begins with a quote but does not end with one",
                              "put quotes round the whole cell and double those inside it, or use "
                              "--format plain if each line is a pattern");
        if (rows_filled_cells(&self->rows, 0) && !repeats_header(self) && !take_row(self))
            return false;
    }
}

static bool pass_over_rows(table *self, bool (*take_row)(table *self)) {
    rows_start(&self->rows, self->layout.body, self->layout.body_line, self->layout.delimiter,
               self->reading->report.options->comments);
    bool is_sound = take_rows(self, take_row);
    rows_free(&self->rows);
    return is_sound;
}

bool table_read(file_reading *reading, span text, char usual_delimiter) {
    table self = {.reading = reading};
    if (!header_find(&reading->report, text, usual_delimiter, &self.layout))
        return false;
    self.record.survey = self.layout.survey;
    bool needs_survey = self.layout.places[COLUMN_ENCODINGS] != NO_PLACE ||
                        self.layout.places[COLUMN_EXCEPTION] != NO_PLACE;
    bool read =
        (!needs_survey || pass_over_rows(&self, survey_row)) && pass_over_rows(&self, read_row);
    record_free(&self.record);
    return read;
}
