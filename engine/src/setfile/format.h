/* The layout of a set file. docs/set-files.md is the specification. */
#ifndef TRAWL_SETFILE_FORMAT_H
#define TRAWL_SETFILE_FORMAT_H

#include "trawl.h"

#include <stdbool.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

/* A file has the lowest version that can hold its list, so that older releases open all they can.
 */
enum {
    TW_FILE_FIRST_VERSION = 1,
    TW_FILE_OPTIONS_VERSION = 2, /* a record may have TW_RECORD_HAS_OPTIONS */
    TW_FILE_LATEST_VERSION = 2
};

/* The widths of the little-endian numbers, in bytes. */
enum {
    TW_VERSION_WIDTH = 4,
    TW_SECTION_KIND_WIDTH = 4,
    TW_SECTION_FLAGS_WIDTH = 4,
    TW_SECTION_SIZE_WIDTH = 8,
    TW_PATTERN_COUNT_WIDTH = 8,
    TW_RECORD_FLAGS_WIDTH = 1,
    TW_OPTION_WIDTH = 1,
    TW_FIELD_SIZE_WIDTH = 4,
    TW_TAG_COUNT_WIDTH = 8,
    TW_CHECKSUM_WIDTH = 8
};

enum {
    TW_SECTION_PATTERNS = 1
};

enum {
    TW_SECTION_REQUIRED = 1 /* a reader that does not know the kind must refuse the file */
};

/* The first byte of a pattern's record. */
enum {
    TW_RECORD_CASE_MASK = 0x03,
    TW_RECORD_BOUNDARY_MASK = 0x0c,
    TW_RECORD_BOUNDARY_SHIFT = 2,
    TW_RECORD_HAS_LABEL = 0x10,
    TW_RECORD_HAS_TAGS = 0x20,
    TW_RECORD_HAS_REPLACEMENT = 0x40,
    /* Four options follow: case, boundary, encodings and exception. The masks above hold 0. */
    TW_RECORD_HAS_OPTIONS = 0x80
};

/* Whether the first byte of a record is too little to hold the pattern's options. */
static inline bool tw_record_needs_options(const trawl_pattern *pattern) {
    return pattern->case_mode > TRAWL_CASE_UNICODE || pattern->boundary > TRAWL_BOUNDARY_LINE ||
           pattern->encodings || pattern->exception;
}

#endif
