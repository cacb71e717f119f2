/* Writing a C file. */
#ifndef CLASSIC_GENERATE_SOURCE_H
#define CLASSIC_GENERATE_SOURCE_H

#include <stdio.h>

#include "parts.h"

typedef struct c_source {
    FILE *out;
    const char *prefix;
} c_source;

/* Writes fixed text, in which $ stands for the prefix and @ for the prefix in capitals. */
void source_put(const c_source *source, const char *text);

/* Writes the beginning of a user's bytes between quotes, in a form that is safe in a comment. */
void source_put_quoted(const c_source *source, const void *bytes, size_t size);

/* The first line of $_scan, without what follows its parameters. */
#define SOURCE_SCAN_SIGNATURE                                                                      \
    "int $_scan($_state *state, const void *data, size_t size,\n"                                  \
    "    $_on_match on_match, void *context)"

/* These two write $_scan and what it needs. */

/* For a part that has `next`. */
void source_put_residual(const c_source *source, const classic_part *part);

/* For a part that has all its rows. `scratch` has room for a number for each state and each key. */
void source_put_table(const c_source *source, const classic_part *part, uint32_t *scratch);

#endif
