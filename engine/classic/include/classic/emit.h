/* An automaton written out in another language. Nothing is written if the list is refused. */
#ifndef CLASSIC_EMIT_H
#define CLASSIC_EMIT_H

#include <stdbool.h>
#include <stdio.h>

#include "trawl.h"

/* Goto edges, failure links and outputs, for Graphviz. */
bool classic_draw(const trawl_list *list, FILE *out, trawl_error *error);

/* A matcher for the list, as a C99 file whose names all begin with `prefix`. */
bool classic_generate(const trawl_list *list, const char *prefix, FILE *out, trawl_error *error);

#endif
