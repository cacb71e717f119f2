#include "reader/header.h"

#include "reader/rows.h"

#include <stdlib.h>

enum {
    SEARCHED_ROWS = 100,
    SEARCHED_COMMENT_LINES = 1000,
    LONGEST_HEADER_BYTES = 4096 /* of those that are looked for in a plain list */
};

/* A row that has the heading of the patterns. */
typedef struct candidate {
    char delimiter; /* 0 if no row was found */
    span text;      /* from its start to the end of the file */
    uint64_t line;
    size_t cells;
    size_t filled;
    size_t known;
    bool hides_rows;          /* those above it might be patterns, not a title */
    const char *comment_sign; /* that it stands behind, or NULL */
    bool sign_is_in_heading;  /* the line is read as an ordinary row, sign and all */
} candidate;

char header_parse_delimiter(const char *option) {
    if (strcmp(option, "tab") == 0 || strcmp(option, "\\t") == 0)
        return '\t';
    char byte = option[0];
    return byte && !option[1] && !(byte & 0x80) && byte != '"' && !is_line_end(byte) ? byte : 0;
}

/* The number of known headings in the row, or 0 if that of the patterns is not among them. The late
 * ones do not count, so that they move no older table's header. */
static size_t known_headings(const pattern_options *options, const row_reader *rows) {
    size_t known = 0;
    bool has_pattern = false;
    for (size_t at = 0; at < rows->cell_count; at++) {
        column_set meanings = columns_of_heading(options, rows->cells[at].text);
        known += (meanings & ((1U << COLUMN_FIRST_LATE) - 1)) != 0;
        has_pattern |= column_is_in(meanings, COLUMN_PATTERN);
    }
    return has_pattern ? known : 0;
}

/* The first row wins, unless a later one looks more like a header: "Patterns" may begin a title. */
static bool is_better(const candidate *next, const candidate *best) {
    if (!next->delimiter || !best->delimiter)
        return next->delimiter;
    if ((next->filled > 1) != (best->filled > 1))
        return next->filled > 1;
    if ((next->known > 1) != (best->known > 1))
        return next->known > 1;
    return next->line != best->line ? next->line < best->line : next->cells > best->cells;
}

/* Improves on `best` with the rows that one delimiter gives. Fails when memory runs out. */
static bool search(const pattern_options *options, const table_layout *layout, char delimiter,
                   candidate *best) {
    row_reader rows;
    rows_start(&rows, layout->body, layout->body_line, delimiter, options->comments);
    size_t rows_above = 0;
    size_t widest_above = 0;
    bool gap_above = false;
    row_status status = ROW_READ;
    while (rows_above < SEARCHED_ROWS && status != ROW_NO_MEMORY) {
        status = rows_next(&rows);
        if (status == ROW_NONE_LEFT)
            break;
        candidate next = {.delimiter = delimiter, .line = rows.line, .cells = rows.cell_count};
        next.text = span_after(layout->body, (size_t)(rows.raw.data - layout->body.data));
        next.filled = status == ROW_READ ? rows_filled_cells(&rows, 0) : 1;
        next.known = status == ROW_READ ? known_headings(options, &rows) : 0;
        bool under_title = rows_above == 0 || (rows_above == 1 && gap_above);
        next.hides_rows =
            next.known == 1 && !under_title && (widest_above >= next.filled || best->delimiter);
        next.hides_rows |= best->delimiter && best->line < next.line && rows_above > 1 &&
                           (best->filled > 1 || !gap_above);
        if (next.known && is_better(&next, best))
            *best = next;
        gap_above = !next.filled;
        rows_above += next.filled > 0;
        widest_above = next.filled > widest_above ? next.filled : widest_above;
    }
    rows_free(&rows);
    return status != ROW_NO_MEMORY;
}

/* The sign that begins the line, or NULL. Takes it off the line, with any spaces behind it. */
static const char *take_comment_sign(span *line, char delimiter) {
    /* Zeek's word for a header comes before the cells, and is not one of them. */
    if (span_starts_with(*line, "#fields\t")) {
        *line = span_after(*line, strlen("#fields\t"));
        return "#";
    }
    const char *sign = span_starts_with(*line, "//") ? "//" : "#";
    if (span_starts_with(*line, delimiter == ';' ? "; " : ";"))
        sign = ";";
    if (!span_starts_with(*line, sign))
        return NULL;
    while (line->size && (line->data[0] == sign[0] || line->data[0] == ' '))
        *line = span_after(*line, 1);
    return sign;
}

/* As `search`, among the comments. The last wins, since a feed's prose comes before its header. */
static bool search_comments(const pattern_options *options, const table_layout *layout,
                            char delimiter, candidate *best) {
    span rest = layout->body;
    size_t rows_above = 0;
    bool cells_above = false;
    for (size_t at = 0; rest.size && at < SEARCHED_COMMENT_LINES && rows_above < SEARCHED_ROWS;
         at++) {
        span line = span_take_line(&rest);
        const char *sign = take_comment_sign(&line, delimiter);
        if (!sign) {
            rows_above += line.size > 0;
            cells_above |= rows_above > 1 && span_has(line, delimiter);
            continue;
        }
        row_reader rows;
        rows_start(&rows, line, layout->body_line + at, delimiter, false);
        row_status status = rows_next(&rows);
        if (status == ROW_READ && known_headings(options, &rows)) {
            candidate next = {.delimiter = delimiter,
                              .text =
                                  span_after(layout->body, (size_t)(line.data - layout->body.data)),
                              .line = rows.line,
                              .filled = rows_filled_cells(&rows, 0),
                              .hides_rows = cells_above,
                              .comment_sign = sign};
            if (next.filled > best->filled ||
                (next.filled == best->filled && next.line > best->line && !rows_above))
                *best = next;
        }
        rows_free(&rows);
        if (status == ROW_NO_MEMORY)
            return false;
    }
    return true;
}

typedef bool candidate_search(const pattern_options *options, const table_layout *layout,
                              char delimiter, candidate *best);

static bool try_delimiters(candidate_search *look, const pattern_options *options,
                           const table_layout *layout, candidate *best) {
    *best = (candidate){0};
    if (!look(options, layout, layout->delimiter, best))
        return false;
    for (const char *other = HEADER_DELIMITERS; *other && !layout->delimiter_is_stated; other++)
        if (*other != layout->delimiter && !look(options, layout, *other, best))
            return false;
    return true;
}

/* "# day,pattern" is a header even with its sign, and a table that loads so must keep its id. Under
 * Zeek's header that reading takes the wrong column, and a flag may name the first one. */
static bool keeps_sign(const pattern_options *options, const candidate *row) {
    return !span_starts_with(row->text, "#fields\t") && !options->label_column &&
           !options->replacement_column;
}

/* A comment is the header only if no ordinary row is, or if it has cells and that row is data. */
static bool find_candidate(const pattern_options *options, const table_layout *layout,
                           candidate *best) {
    candidate comment;
    if (!try_delimiters(search, options, layout, best) ||
        !try_delimiters(search_comments, options, layout, &comment))
        return false;
    bool is_same_line = comment.line == best->line;
    bool heads_row = options->pattern_column && comment.line + 1 < best->line && best->hides_rows &&
                     best->known == 1 && comment.delimiter == best->delimiter &&
                     comment.filled == best->filled;
    if (best->delimiter && comment.filled > 1 && is_same_line && keeps_sign(options, best)) {
        best->comment_sign = comment.comment_sign;
        best->sign_is_in_heading = true;
    } else if (!best->delimiter || (comment.filled > 1 && (is_same_line || heads_row))) {
        *best = comment;
    }
    return true;
}

static bool place_column(file_report *report, table_layout *layout, column which, size_t place,
                         span heading) {
    if (layout->places[which] == NO_PLACE)
        layout->places[which] = place;
    else if (which >= COLUMN_FIRST_LATE)
        survey_reject(&layout->survey, report, which, heading);
    else
        return report_error(report, "columns %zu and %zu are both called '%s'; rename one",
                            layout->places[which] + 1, place + 1,
                            text_show(column_name(report->options, which)).text);
    return true;
}

static bool place_columns(file_report *report, const row_reader *rows, table_layout *layout) {
    const pattern_options *options = report->options;
    for (size_t at = 0; at < rows->cell_count; at++) {
        const table_cell *cell = &rows->cells[at];
        layout->padded |= at > 0 && !cell_is_empty(cell) && span_starts_with(cell->text, " ");
        column_set meanings = columns_of_heading(options, cell->text);
        for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++)
            if (column_is_in(meanings, which) &&
                !place_column(report, layout, which, at, cell->text))
                return false;
    }
    for (column which = COLUMN_LABEL; which < COLUMN_COUNT; which++)
        if (column_chosen_name(options, which) && layout->places[which] == NO_PLACE &&
            !report->is_of_exceptions)
            return report_error(report, "no column is called '%s'%s; correct --%s-column",
                                text_show(column_name(options, which)).text,
                                report_quote(report, rows->raw).text, column_usual_name(which));
    for (size_t at = 0; at < rows->cell_count; at++) {
        span heading = rows->cells[at].text;
        column meant = column_resembling(heading);
        if (meant != COLUMN_UNKNOWN && layout->places[meant] == NO_PLACE &&
            !columns_of_heading(options, heading))
            report_doubt(report, DOUBT_MISSPELLED_COLUMN, heading);
    }
    return true;
}

static bool adopt(file_report *report, const candidate *header, table_layout *layout) {
    report->line = header->line;
    if (header->hides_rows)
        report_doubt(report, DOUBT_ROWS_ABOVE_HEADER, span_first_line(header->text));
    row_reader rows;
    rows_start(&rows, header->text, header->line, header->delimiter, false);
    bool placed = rows_next(&rows) == ROW_READ ? place_columns(report, &rows, layout)
                                               : report_no_memory(report);
    layout->delimiter = header->delimiter;
    layout->comment_sign = header->comment_sign;
    layout->sign_is_in_heading = header->sign_is_in_heading;
    layout->sign_is_spaced =
        header->comment_sign && !header->sign_is_in_heading && header->text.data[-1] == ' ';
    layout->width = rows.cell_count;
    layout->may_be_title = header->filled == 1 && !header->comment_sign;
    layout->body = rows.rest;
    layout->body_line = rows.next_line;
    rows_free(&rows);
    return placed;
}

/* A table with no rows at all needs no header. */
static bool explain_missing_header(file_report *report, table_layout *layout) {
    const pattern_options *options = report->options;
    row_reader rows;
    rows_start(&rows, layout->body, layout->body_line, layout->delimiter, options->comments);
    row_status status = rows_next(&rows);
    while (status == ROW_READ && !rows_filled_cells(&rows, 0))
        status = rows_next(&rows);
    span first_row = rows.raw;
    report->line = rows.line;
    rows_free(&rows);
    if (status == ROW_NONE_LEFT)
        return true;
    return report_error(report,
                        "no column is called '%s'%s; name the column of the patterns with "
                        "--pattern-column, or use --no-header if this row is a pattern%s",
                        text_show(column_name(options, COLUMN_PATTERN)).text,
                        report_quote(report, first_row).text,
                        span_has(first_row, '|') ? ", or --delimiter '|'" : "");
}

/* Once a flag numbers a column, only the numbered ones are read, and by default the first. */
static bool place_without_header(file_report *report, table_layout *layout) {
    layout->places[COLUMN_PATTERN] = 0;
    for (column which = COLUMN_PATTERN; which < COLUMN_COUNT; which++) {
        const char *chosen = column_chosen_name(report->options, which);
        if (!chosen)
            continue;
        char *end;
        long number = strtol(chosen, &end, 10);
        if (*end || number < 1)
            return report_error(report,
                                "with --no-header, --%s-column is a number from 1, not '%s'",
                                column_usual_name(which), text_show(chosen).text);
        layout->places[which] = (size_t)number - 1;
        layout->width = SIZE_MAX;
    }
    if (layout->width == SIZE_MAX)
        return true;
    for (size_t at = 0; at < COLUMN_FIRST_LATE; at++)
        layout->places[at] = at;
    layout->width = COLUMN_FIRST_LATE;
    return true;
}

/* A first line such as "sep=;" tells Excel the delimiter. */
static void read_delimiter_line(table_layout *layout) {
    span line = span_first_line(layout->body);
    span key = span_of_string("sep=");
    if (line.size != key.size + 1 || !span_agrees(span_first(line, key.size), key))
        return;
    char stated = header_parse_delimiter((const char[]){line.data[key.size], '\0'});
    if (!stated)
        return;
    layout->delimiter = stated;
    layout->delimiter_is_stated = true;
    layout->body = span_after(layout->body, line.size);
}

static table_layout start_layout(const pattern_options *options, span text, char usual_delimiter) {
    table_layout layout = {.delimiter = usual_delimiter, .body = text, .body_line = 1};
    for (size_t at = 0; at < COLUMN_COUNT; at++)
        layout.places[at] = NO_PLACE;
    read_delimiter_line(&layout);
    if (options->delimiter) {
        layout.delimiter = header_parse_delimiter(options->delimiter);
        layout.delimiter_is_stated = true;
    }
    return layout;
}

bool header_find(file_report *report, span text, char usual_delimiter, table_layout *layout) {
    *layout = start_layout(report->options, text, usual_delimiter);
    if (report->options->no_header)
        return place_without_header(report, layout);
    candidate header;
    if (!find_candidate(report->options, layout, &header))
        return report_no_memory(report);
    return header.delimiter ? adopt(report, &header, layout)
                            : explain_missing_header(report, layout);
}

bool header_is_in(const pattern_options *options, span text) {
    table_layout layout = start_layout(options, text, ',');
    candidate header;
    return find_candidate(options, &layout, &header) && header.delimiter;
}

static bool has_quoted_line(span text) {
    for (size_t at = 1; at < text.size && at < LONGEST_HEADER_BYTES; at++)
        if (text.data[at] == '"' && is_line_end(text.data[at - 1]))
            return true;
    return false;
}

bool header_suggests_table(const pattern_options *options, span text) {
    span line = span_first_line(text);
    table_layout layout = start_layout(options, span_first(line, LONGEST_HEADER_BYTES), ',');
    if (layout.delimiter_is_stated)
        return span_has(line, layout.delimiter);
    candidate header;
    return find_candidate(options, &layout, &header) && header.delimiter &&
           (header.filled > 1 || (!header.comment_sign && has_quoted_line(text)));
}
