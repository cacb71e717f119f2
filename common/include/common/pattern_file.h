/* Reads pattern files into a trawl_list: lists, tables, JSON and compiled sets, compressed or not.
 * docs/pattern-files.md describes the formats. Messages are one line of printable UTF-8 that names
 * the file, the line and the flag that settles the matter. Readers share no state. */
#ifndef COMMON_PATTERN_FILE_H
#define COMMON_PATTERN_FILE_H

#include "common/failure.h"
#include "common/pattern_options.h"

/* Reads one file. Returns NULL and fills `error` on failure. */
trawl_list *pattern_file_read(const char *path, const pattern_options *options, failure *error);

/* Whether the path is a regular file that begins as a compiled set does. */
bool pattern_file_is_compiled(const char *path);

/* The length of a file's name without the endings that tell its compression and its format: 5 for
 * "names.csv.gz". */
size_t pattern_file_stem_length(const char *name);

/* Gathers several sources into one list. A pattern that is identical to an earlier one, options
 * and all, is dropped, unless it comes from a compiled set, whose indexes must hold. */
typedef struct pattern_reader pattern_reader;

/* `options` and `error` must outlive the reader. Every failure is described in `error`. */
pattern_reader *pattern_reader_new(const pattern_options *options, failure *error);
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
