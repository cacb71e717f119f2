/* The part of the command line that scan, replace and redact share. */
#ifndef COMMAND_RUN_ARGUMENTS_H
#define COMMAND_RUN_ARGUMENTS_H

#include "patterns/open_set.h"

#define RUN_USAGE "PATTERNS [OPTIONS] [FILE|DIR|-]..."

/* Starts as {0}. */
typedef struct run_arguments {
    pattern_arguments patterns;
    connection_options connection;
    string_list tags;
    uint32_t decode; /* trawl_decode bits */
    bool raw;
    bool no_progress;
    uint64_t threads;
    string_list operands;  /* at least one, once they are prepared */
    size_t input_estimate; /* see walk_estimate */
    open_set set;
} run_arguments;

option_group tag_option_group(run_arguments *arguments);
option_group input_option_group(run_arguments *arguments);

/* Checks the arguments, starts the progress line and opens `set`. Complains on failure. `matcher`
 * is what backend_choose returned, or a backend that takes `settings`. */
bool run_arguments_prepare(run_arguments *arguments, const backend *matcher, const void *settings);
void run_arguments_free(run_arguments *arguments);

#endif
