/* Shares one large file among threads. It is cut between lines into parts of a few MiB. Each thread
 * reads and scans a part as a text of its own, and the output comes in the order of the parts. */
#ifndef COMMAND_RUN_PARTS_H
#define COMMAND_RUN_PARTS_H

#include "run/job.h"

/* How many more threads the rest of the job's file could keep busy. */
size_t parts_helpers_wanted(const input_job *job);

/* Parts that are mapped pay even without a helper. */
bool parts_can_be_mapped(const input_job *job);

/* Takes the place of the job's remaining steps. The job has the turn. */
void parts_finish_text(input_job *job, size_t helpers);

#endif
