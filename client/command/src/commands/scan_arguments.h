/* The command line of `trawl scan`. */
#ifndef COMMAND_SCAN_ARGUMENTS_H
#define COMMAND_SCAN_ARGUMENTS_H

#include "base/terminal.h"
#include "explain/explain.h"
#include "run/arguments.h"

/* Starts as {0}. */
typedef struct scan_arguments {
    run_arguments run;
    algorithm_choice classic;
    trawl_mode mode;
    trawl_unit unit;
    uint64_t max_matches;
    bool json;
    bool csv;
    bool lines;
    bool count;
    bool counts;
    bool include_zero;
    bool files_with_matches;
    bool quiet;
    bool line_number;
    bool with_filename;
    bool no_filename;
    color_choice color;
} scan_arguments;

/* Returns as options_parse does. Free `run` either way. */
bool scan_arguments_parse(scan_arguments *arguments, int argc, char **argv, int *status);

#endif
