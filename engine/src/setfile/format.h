/* The layout of a set file. docs/set-files.md is the specification. */
#ifndef TRAWL_SETFILE_FORMAT_H
#define TRAWL_SETFILE_FORMAT_H

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    TW_FILE_VERSION = 1
};

/* The widths of the little-endian numbers, in bytes. */
enum {
    TW_VERSION_WIDTH = 4,
    TW_SECTION_KIND_WIDTH = 4,
    TW_SECTION_FLAGS_WIDTH = 4,
    TW_SECTION_SIZE_WIDTH = 8,
    TW_PATTERN_COUNT_WIDTH = 8,
    TW_RECORD_FLAGS_WIDTH = 1,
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
    TW_RECORD_RESERVED = 0x80
};

#endif
