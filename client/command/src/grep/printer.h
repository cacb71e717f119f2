/* The layout of grep's output. */
#ifndef COMMAND_GREP_PRINTER_H
#define COMMAND_GREP_PRINTER_H

#include "grep/settings.h"
#include "run/job.h"

/* What follows the name and the numbers. */
typedef enum line_kind {
    LINE_SELECTED = ':',
    LINE_CONTEXT = '-'
} line_kind;

/* Starts as {0}. */
typedef struct grep_printer {
    input_job *job;
    const grep_settings *settings;
    byte_buffer name; /* as it is printed; empty if lines have none */
    int number_width;
    bool is_plain; /* lines are printed as they are, with nothing added */
    byte_buffer held;

    const byte_buffer *spans; /* of text_range */
    uint64_t spans_origin;    /* the offset that they count from */
} grep_printer;

void printer_begin(grep_printer *printer, input_job *job);
void printer_free(grep_printer *printer);

/* Prints a line of the job's window. Returns false if it is binary, and so was not printed. */
bool printer_line(grep_printer *printer, uint64_t start, uint64_t end, line_kind kind);

/* Prints many lines at once if that is all there is to do, and returns whether it was. */
bool printer_try_plain_lines(grep_printer *printer, uint64_t start, uint64_t end);

void printer_group_separator(grep_printer *printer);

/* The count or the name that -c, -l and -L print for an input. */
void printer_summary(grep_printer *printer);

#endif
