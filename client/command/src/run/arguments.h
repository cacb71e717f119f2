/* The part of the command line that scan, grep, replace and redact share. */
#ifndef COMMAND_RUN_ARGUMENTS_H
#define COMMAND_RUN_ARGUMENTS_H

#include "input/settings.h"
#include "input/walk.h"
#include "patterns/open_set.h"

#define RUN_USAGE "PATTERNS [OPTIONS] [FILE|DIR|-]..."

/* Starts as {0}. */
typedef struct run_arguments {
    pattern_arguments patterns;
    connection_options connection;
    string_list tags;
    uint32_t decode; /* trawl_decode bits */
    input_settings reading;
    walk_settings walking;
    bool no_progress;
    uint64_t threads;
    bool wants_only_lines; /* it does not matter which patterns match in a line, or where */
    string_list operands;  /* at least one, once they are prepared */
    size_t input_estimate; /* see walk_estimate */
    open_set set;
} run_arguments;

option_group matching_option_group(run_arguments *arguments);

extern const option_spec run_work_specs[];

#define INPUT_OPTION_GROUPS(arguments)                                                             \
    (option_group){"Input", walk_rule_specs, &(arguments)->walking},                               \
        (option_group){"Input", input_reading_specs, &(arguments)->reading}, (option_group) {      \
        "Input", run_work_specs, (arguments)                                                       \
    }

/* Checks the arguments, starts the progress line and opens `set`. Complains on failure. `matcher`
 * is what backend_choose returned, or a backend that takes `settings`. */
bool run_arguments_prepare(run_arguments *arguments, const backend *matcher, const void *settings);

/* The same in two steps, for patterns that the caller reads between them; see open_set_of_list. */
bool run_arguments_begin(run_arguments *arguments);
bool run_arguments_open_list(run_arguments *arguments, const backend *matcher, trawl_list *list);

/* With the tags and the decodings. */
trawl_scan_options run_scan_options(const run_arguments *arguments);

void run_arguments_free(run_arguments *arguments);

#endif
