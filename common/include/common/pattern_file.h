/* Reads pattern files into a trawl_list: lists, tables, JSON and compiled sets, compressed or not.
 * docs/pattern-files.md describes the formats. Messages are one line of printable UTF-8 that names
 * the file, the line and the flag that settles the matter. Readers share no state. */
#ifndef LISTS_PATTERN_FILE_H
#define LISTS_PATTERN_FILE_H

#include "common/failure.h"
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

typedef failure pattern_error;

/* Reads one file. Returns NULL and fills `error` on failure. */
trawl_list *pattern_file_read(const char *path, const pattern_options *options,
                              pattern_error *error);

/* Whether the path is a regular file that begins as a compiled set does. */
bool pattern_file_is_compiled(const char *path);

/* The length of a file's name without the endings that tell its compression and its format: 5 for
 * "names.csv.gz". */
size_t pattern_file_stem_length(const char *name);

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

/* One pattern from a command line. The options that are not about files apply. */
bool pattern_reader_add_argument(pattern_reader *reader, const char *text);

/* Makes an exception of every pattern that is added from now on. */
void pattern_reader_begin_exceptions(pattern_reader *reader);

/* Frees the reader and hands over its list. */
trawl_list *pattern_reader_finish(pattern_reader *reader);

#endif
