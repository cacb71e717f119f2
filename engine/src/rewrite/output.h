/* A rewriter's output: the input as it is, with replacements in between that keep JSON valid. */
#ifndef TRAWL_REWRITE_OUTPUT_H
#define TRAWL_REWRITE_OUTPUT_H

#include "base/sink.h"
#include "rewrite/backlog.h"
#include "json/outline.h"

typedef struct tw_rewriting {
    tw_backlog backlog;
    tw_sink *sink;       /* during a call */
    bool in_json;        /* the last span that was begun lies in a string or a number */
    uint64_t number_end; /* of a number that has got its opening quote but not its closing one */
} tw_rewriting;

/* Passes the input before `end` on as it is. */
void tw_rewriting_copy(tw_rewriting *output, uint64_t end);

/* The same, up to a span that will be rewritten and lies in this token. */
void tw_rewriting_begin(tw_rewriting *output, uint64_t start, const tw_json_token *token);

/* Writes a replacement for that span, so many times. */
void tw_rewriting_put(tw_rewriting *output, const uint8_t *data, size_t size, uint64_t times);

#endif
