/* The start of a line that is too long to keep in memory, in case a match turns up later in it.
 * A plain file is simply read again. Any other input is copied to a temporary file. */
#ifndef COMMAND_REPORT_LINE_STORE_H
#define COMMAND_REPORT_LINE_STORE_H

#include "run/job.h"

/* Starts as {0}. Set `size` to 0 to forget the line. */
typedef struct line_store {
    uint64_t start; /* the offset of the line in the input */
    uint64_t size;
    bool has_file;
    int file;
} line_store;

void line_store_close(line_store *store);

/* Appends the text that lies at `offset` in the input. */
bool line_store_add(line_store *store, plain_file input, uint64_t offset, const void *text,
                    size_t size, failure *why);

/* Reads exactly `size` bytes, `position` bytes into the line. */
bool line_store_read(const line_store *store, plain_file input, uint64_t position, void *to,
                     size_t size, failure *why);

#endif
