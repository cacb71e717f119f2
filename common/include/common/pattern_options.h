/* How a list of patterns is to be read. */
#ifndef COMMON_PATTERN_OPTIONS_H
#define COMMON_PATTERN_OPTIONS_H

#include <stdbool.h>

#include "trawl.h"

typedef enum pattern_format {
    PATTERN_FORMAT_AUTO, /* by the ending, such as .csv; or else plain, or CSV with a table flag */
    PATTERN_FORMAT_PLAIN,
    PATTERN_FORMAT_CSV,
    PATTERN_FORMAT_TSV,
    PATTERN_FORMAT_JSONL,
    PATTERN_FORMAT_HOSTS,
    PATTERN_FORMAT_PAIRS
} pattern_format;

typedef enum pattern_normal_form {
    PATTERN_NORMALIZE_NONE,
    PATTERN_NORMALIZE_NFC,
    PATTERN_NORMALIZE_NFD
} pattern_normal_form;

/* Starts as {0}. Each field is named after its flag. None of them alters a compiled set. */
typedef struct pattern_options {
    pattern_format format;
    trawl_case case_mode;    /* for patterns that name none of their own */
    trawl_boundary boundary; /* likewise */
    uint32_t encodings;      /* likewise; its flag is --also */
    bool indicators;         /* each pattern's form chooses its boundary and case */
    bool refang;
    pattern_normal_form normalize;
    const char *encoding;       /* a name that iconv knows; a byte-order mark overrides it */
    const char *pattern_column; /* the heading or JSON key of the patterns, if not "pattern" */
    const char *label_column;
    const char *replacement_column;
    const char *delimiter; /* between cells: one character, or "tab" */
    bool no_header;
    bool hex;
    bool comments;
    bool trim;
    bool literal; /* what looks ambiguous is meant as it stands: no warnings */

    /* Reading stops as soon as one of these is passed. 0 leaves only the library's own limits. */
    uint64_t max_patterns;
    uint64_t max_bytes;            /* of one file, once it is decompressed */
    bool (*cancel)(void *context); /* asked every few thousand patterns; true stops the reading */
    void *cancel_context;

    bool hide_text; /* messages quote nothing from the file, so they can go to a log */
    void (*warn)(void *context, const char *message); /* once for each kind of doubt in a file */
    void *warn_context;
    void (*on_repeat)(void *context, size_t index); /* a copy of that pattern was dropped */
    void *repeat_context;
} pattern_options;

/* The first flag that is set and would change what a pattern matches, or NULL. A compiled set
 * cannot take these. */
const char *pattern_flag_with_meaning(const pattern_options *options);

#endif
