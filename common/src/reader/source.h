/* The bytes of a pattern file: decompressed, and converted to UTF-8 if a mark or an option names
 * their encoding. */
#ifndef COMMON_SOURCE_H
#define COMMON_SOURCE_H

#include "common/charset.h"
#include "common/compression.h"
#include "reader/report.h"

typedef struct file_source {
    /* The caller sets these three and zeroes the rest. */
    file_report *report;
    byte_source *bytes; /* the source closes it, and those that it puts on top */
    uint64_t size;      /* of the whole input; 0 if unknown, as it is once it proves compressed */

    expansion expanded;
    bool is_compiled_set;
    bool exhausted;
    const char *encoding; /* if not NULL, `converter` is open */
    iconv_t converter;
    byte_buffer raw; /* read, but not yet converted */
    byte_buffer text;
    size_t handed_out; /* of `text` */
} file_source;

/* Reads the first block and finds out what the file is. */
bool source_open(file_source *source);

/* Due also after a failure. */
void source_close(file_source *source);

/* The next whole lines, valid until the next call; empty at the end. So that a failure can name
 * its line, the report must have counted all lines that were handed out before. */
bool source_next_lines(file_source *source, span *lines);

/* The first block, before anything else has been asked for. */
static inline span source_head(const file_source *source) {
    return span_of_buffer(&source->text);
}

/* The whole file at once, in place of source_next_lines. */
bool source_read_all(file_source *source, span *text);

#endif
