/* Reads pattern files into a trawl_list: plain lists, CSV, TSV, JSON Lines and compiled sets.
 * docs/pattern-files.md describes the formats. Messages are one line of printable UTF-8 that names
 * the file, the line and the flag that settles the matter. Readers share no state. */
#ifndef LISTS_PATTERN_FILE_H
#define LISTS_PATTERN_FILE_H

#include <stdbool.h>

#include "trawl.h"

typedef enum pattern_format {
    PATTERN_FORMAT_AUTO, /* by the ending: .csv, .tsv, .jsonl, .ndjson, .json; or else plain */
    PATTERN_FORMAT_PLAIN,
    PATTERN_FORMAT_CSV,
    PATTERN_FORMAT_TSV,
    PATTERN_FORMAT_JSONL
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
    pattern_normal_form normalize;
    const char *encoding;       /* a name that iconv knows; a byte-order mark overrides it */
    const char *pattern_column; /* the heading or JSON key of the patterns, if not "pattern" */
    const char *delimiter;      /* between cells: one character, or "tab" */
    bool no_header;
    bool hex;
    bool comments;
    bool trim;
    bool literal; /* what looks ambiguous is meant as it stands: no warnings */

    bool hide_text; /* messages quote nothing from the file, so they can go to a log */
    void (*warn)(void *context, const char *message); /* once for each kind of doubt in a file */
    void *warn_context;
    void (*on_repeat)(void *context, size_t index); /* a copy of that pattern was dropped */
    void *repeat_context;
} pattern_options;

typedef struct pattern_error {
    char message[1024];
} pattern_error;

/* Reads one file. Returns NULL and fills `error` on failure. */
trawl_list *pattern_file_read(const char *path, const pattern_options *options,
                              pattern_error *error);

/* Whether the path is a regular file that begins as a compiled set does. */
bool pattern_file_is_compiled(const char *path);

/* Gathers several sources into one list. A pattern that is identical to an earlier one, options
 * and all, is dropped, unless it comes from a compiled set, whose indexes must hold. */
typedef struct pattern_reader pattern_reader;

/* `options` and `error` must outlive the reader. Every failure is described in `error`. */
pattern_reader *pattern_reader_new(const pattern_options *options, pattern_error *error);
void pattern_reader_free(pattern_reader *reader);

/* "-" is standard input. */
bool pattern_reader_add_file(pattern_reader *reader, const char *path);

/* A file's contents; `name` chooses the format and appears in messages. */
bool pattern_reader_add_bytes(pattern_reader *reader, const char *name, const void *data,
                              size_t size);

/* One pattern from a command line. Case, boundary, `hex` and `normalize` apply. */
bool pattern_reader_add_argument(pattern_reader *reader, const char *text);

/* Frees the reader and hands over its list. */
trawl_list *pattern_reader_finish(pattern_reader *reader);

#endif
