#include "reader/rows.h"

enum {
    PARSER_GROWTH_BYTES = 64 * 1024
};

static void start_parser(row_reader *rows) {
    csv_init(&rows->parser, CSV_STRICT | CSV_STRICT_FINI);
    csv_set_delim(&rows->parser, (unsigned char)rows->delimiter);
    csv_set_blk_size(&rows->parser, PARSER_GROWTH_BYTES);
}

void rows_start(row_reader *rows, span text, uint64_t line, char delimiter, bool comments) {
    *rows =
        (row_reader){.rest = text, .next_line = line, .delimiter = delimiter, .comments = comments};
    start_parser(rows);
}

void rows_free(row_reader *rows) {
    csv_free(&rows->parser);
    byte_buffer_free(&rows->unquoted);
    byte_buffer_free(&rows->cell_storage);
}

/* The size of what comes before the next delimiter or line end. */
static size_t bare_size(const row_reader *rows, span text) {
    size_t size = 0;
    while (size < text.size && text.data[size] != rows->delimiter && !is_line_end(text.data[size]))
        size++;
    return size;
}

static void on_cell(void *data, size_t size, void *context) {
    row_reader *rows = context;
    for (span rest = {data, size}; rest.size;) {
        span line = span_first_line(rest);
        byte_buffer_append(&rows->unquoted, line.data, line.size);
        rest = span_after(rest, line.size);
        if (rest.size)
            byte_buffer_append_char(&rows->unquoted, '\n');
        rest = span_after(rest, span_line_end_size(rest));
    }
    rows->cell_ended = true;
}

/* Feeds libcsv up to each place where the cell might end, until it does. Appends the cell's text
 * to `unquoted` and advances to the delimiter or line end behind it. */
static row_status unquote(row_reader *rows) {
    rows->cell_ended = false;
    for (span rest = rows->rest;;) {
        size_t size = bare_size(rows, rest);
        size_t fed = size < rest.size ? size + 1 : size;
        if (csv_parse(&rows->parser, rest.data, fed, on_cell, NULL, rows) != fed)
            break;
        if (fed == size && csv_fini(&rows->parser, on_cell, NULL, rows) != 0)
            break;
        if (rows->cell_ended) {
            rows->rest = span_after(rest, size);
            return ROW_READ;
        }
        rest = span_after(rest, fed);
    }
    row_status status = csv_error(&rows->parser) == CSV_EPARSE ? ROW_BAD_QUOTES : ROW_NO_MEMORY;
    csv_free(&rows->parser);
    start_parser(rows);
    return status;
}

static bool starts_with_quote(const row_reader *rows) {
    span text = rows->rest;
    while (rows->delimiter != ' ' && span_starts_with(text, " "))
        text = span_after(text, 1);
    return span_starts_with(text, "\"");
}

static row_status read_cell(row_reader *rows) {
    table_cell cell = {.quoted = starts_with_quote(rows)};
    if (cell.quoted) {
        size_t before = rows->unquoted.size;
        row_status status = unquote(rows);
        /* Many programs write tab-separated text with no thought of quoting. */
        if (status == ROW_BAD_QUOTES && rows->delimiter == '\t')
            cell.quoted = false;
        else if (status != ROW_READ)
            return status;
        cell.text.size = rows->unquoted.size - before;
    }
    if (!cell.quoted) {
        cell.text = span_first(rows->rest, bare_size(rows, rows->rest));
        rows->rest = span_after(rows->rest, cell.text.size);
    }
    byte_buffer_append(&rows->cell_storage, &cell, sizeof cell);
    return rows->cell_storage.failed || rows->unquoted.failed ? ROW_NO_MEMORY : ROW_READ;
}

static void skip_line(row_reader *rows) {
    rows->rest = span_after(rows->rest, span_first_line(rows->rest).size);
    rows->rest = span_after(rows->rest, span_line_end_size(rows->rest));
    rows->next_line++;
}

/* Only now has `unquoted` stopped moving. */
static void point_at_cells(row_reader *rows) {
    rows->cells = (void *)rows->cell_storage.data;
    rows->cell_count = rows->cell_storage.size / sizeof *rows->cells;
    const char *next = span_of_buffer(&rows->unquoted).data;
    for (size_t at = 0; at < rows->cell_count; at++) {
        if (rows->cells[at].quoted) {
            rows->cells[at].text.data = next;
            next += rows->cells[at].text.size;
        }
    }
}

row_status rows_next(row_reader *rows) {
    rows->rest = span_skip_mark(rows->rest);
    while (rows->comments && span_starts_with(span_trim(span_first_line(rows->rest)), "#"))
        skip_line(rows);
    if (!rows->rest.size)
        return ROW_NONE_LEFT;
    rows->raw = rows->rest;
    rows->line = rows->next_line;
    rows->unquoted.size = 0;
    rows->cell_storage.size = 0;
    row_status status = read_cell(rows);
    while (status == ROW_READ && rows->rest.size && rows->rest.data[0] == rows->delimiter) {
        rows->rest = span_after(rows->rest, 1);
        status = read_cell(rows);
    }
    rows->raw.size -= rows->rest.size - span_first_line(rows->rest).size;
    if (rows->unquoted.size)
        rows->next_line += span_count_line_ends(rows->raw);
    skip_line(rows);
    point_at_cells(rows);
    return status;
}

size_t rows_filled_cells(const row_reader *rows, size_t first) {
    size_t filled = 0;
    for (size_t at = first; at < rows->cell_count; at++)
        filled += !cell_is_empty(&rows->cells[at]);
    return filled;
}
