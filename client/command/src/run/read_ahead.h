/* Decompresses on one thread while another scans, as a pipe between two programs would. */
#ifndef COMMAND_RUN_READ_AHEAD_H
#define COMMAND_RUN_READ_AHEAD_H

#include "run/job.h"

/* Takes the place of the job's remaining steps. Its source must never wait for input. */
void read_ahead_finish_text(input_job *job);

#endif
