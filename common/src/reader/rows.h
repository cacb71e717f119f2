/* Cuts a table into rows and cells. libcsv reads the cells that are in quotes. The others are
 * taken as they stand, since their spaces and quotes may be part of a pattern. */
#ifndef COMMON_ROWS_H
#define COMMON_ROWS_H

#include "reader/span.h"

#include <csv.h>

typedef struct table_cell {
    span text; /* valid until the next row; line ends inside quotes have become LF */
    bool quoted;
} table_cell;

typedef enum row_status {
    ROW_READ,
    ROW_NONE_LEFT,
    ROW_BAD_QUOTES, /* the rest of that line has been skipped */
    ROW_NO_MEMORY
} row_status;

typedef struct row_reader {
    span rest;
    uint64_t next_line;
    char delimiter;
    bool comments;
    struct csv_parser parser;
    bool cell_ended;
    byte_buffer unquoted;
    byte_buffer cell_storage;

    /* The latest row. */
    span raw;
    uint64_t line;
    table_cell *cells;
    size_t cell_count;
} row_reader;

void rows_start(row_reader *rows, span text, uint64_t line, char delimiter, bool comments);
void rows_free(row_reader *rows);
row_status rows_next(row_reader *rows);

/* A quoted space is something; a bare one is not. */
static inline bool cell_is_empty(const table_cell *cell) {
    return !(cell->quoted ? cell->text : span_trim(cell->text)).size;
}

/* The cells of the latest row, from `first` on, that are not empty. */
size_t rows_filled_cells(const row_reader *rows, size_t first);

#endif
