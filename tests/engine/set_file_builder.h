/* Writes set files as docs/set-files.md describes them, right or wrong, without the library. */
#ifndef TRAWL_TESTS_SET_FILE_BUILDER_H
#define TRAWL_TESTS_SET_FILE_BUILDER_H

#include "support/buffer.h"

enum {
    CHECKSUM_BYTES = 8,
    PATTERNS_SECTION = 1,
    REQUIRED_SECTION = 1
};

void put_number(buffer *file, uint64_t value, size_t width);
buffer begin_file(uint32_t version);
void put_section(buffer *file, uint32_t kind, uint32_t flags, view content);

/* Appends the checksum. */
void seal_file(buffer *file);

#endif
