/* Works through all the inputs of a command line, on as many threads as help. */
#ifndef COMMAND_RUN_RUN_H
#define COMMAND_RUN_RUN_H

#include "run/arguments.h"
#include "run/worker.h"

/* Every failure has been complained of when this returns. */
run_result run_inputs(const run_plan *plan, run_arguments *arguments);

/* That of a search: as grep's. */
int run_exit_status(run_result result, bool is_quiet);

#endif
