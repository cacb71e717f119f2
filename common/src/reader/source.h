/* The bytes of a pattern file, converted to UTF-8 if a mark or an option names their encoding. */
#ifndef LISTS_SOURCE_H
#define LISTS_SOURCE_H

#include "reader/report.h"

#include <iconv.h>

typedef struct file_source {
    /* The caller sets these three and zeroes the rest. */
    file_report *report;
    int descriptor; /* negative to read `memory` */
    span memory;

    uint64_t size; /* of the whole input; 0 if unknown */
    bool is_compiled_set;
    bool exhausted;
    const char *encoding; /* if not NULL, `converter` is open */
    iconv_t converter;
    byte_buffer raw; /* read, but not yet converted */
    byte_buffer text;
    size_t handed_out; /* of `text` */
} file_source;

/* Whether the name is that of an encoding that can be read. */
bool source_knows_encoding(const char *name);

/* Reads the first block and finds out what the file is. */
bool source_open(file_source *source);

/* Due also after a failure. Leaves the descriptor open. */
void source_close(file_source *source);

/* The next whole lines, valid until the next call; empty at the end. So that a failure can name
 * its line, the report must have counted all lines that were handed out before. */
bool source_next_lines(file_source *source, span *lines);

/* The whole file at once, in place of source_next_lines. */
bool source_read_all(file_source *source, span *text);

#endif
