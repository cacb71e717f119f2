/* Takes one input after another through a job: each text in it, with the help of idle CPUs. */
#ifndef COMMAND_RUN_WORKER_H
#define COMMAND_RUN_WORKER_H

#include <stdatomic.h>

#include "run/job.h"

typedef struct run_result {
    uint64_t found;
    bool missed_input; /* one could not be read */
    bool failed;       /* the run broke off */
} run_result;

typedef struct run_worker {
    input_settings *reading;
    atomic_size_t *spare_threads; /* of the run: allowed, and without an input of their own */
    bool is_alone;                /* the run may use no other thread */
    input_job job;
    run_result result;

    bool is_intercepted;
    input_reader reader;
    uint64_t progress_made; /* in the reader's input */
    byte_buffer path;
    byte_buffer name;
} run_worker;

/* Call it for each new `input` of the job, before any worker gets the next. */
void worker_accept_input(run_worker *worker);

/* Works through that input, and finishes the ticket that the job holds. */
void worker_run_input(run_worker *worker);
void worker_close(run_worker *worker);

#endif
