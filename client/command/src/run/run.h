/* Works through all the inputs of a command line, on as many threads as help. */
#ifndef COMMAND_RUN_RUN_H
#define COMMAND_RUN_RUN_H

#include "run/arguments.h"
#include "run/job.h"

typedef struct run_result {
    uint64_t found;
    bool missed_input; /* one could not be read */
    bool failed;       /* the run broke off */
} run_result;

/* Every failure has been complained of when this returns. */
run_result run_inputs(const run_plan *plan, const run_arguments *arguments);

#endif
