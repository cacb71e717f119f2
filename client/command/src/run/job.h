/* One thread's work: it reads an input, feeds it to a backend, and has a reporter turn the results
 * into output. Then it takes the next input. */
#ifndef COMMAND_RUN_JOB_H
#define COMMAND_RUN_JOB_H

#include "input/reader.h"
#include "patterns/open_set.h"
#include "run/output.h"
#include "run/window.h"

typedef struct input_job input_job;

typedef enum input_flow {
    FLOW_STEADY,
    FLOW_PAUSED, /* the input has nothing more for now, and the backend has caught up */
    FLOW_ENDED
} input_flow;

/* A kind of output. Each function may be NULL, and each context is the job. */
typedef struct reporter {
    size_t state_size; /* of the job's `state`, which starts as zeros */
    void (*begin)(input_job *job);
    int (*on_matches)(void *context, const match_batch *batch);
    trawl_on_output on_output;
    /* After each chunk. No match to come starts before `settled`. Returns the offset from which the
     * text must stay in the window; without this function none of it stays. */
    uint64_t (*advance)(input_job *job, uint64_t settled, input_flow flow);
    /* After the last input, for one job at a time. */
    void (*close)(input_job *job);
} reporter;

/* What all the jobs of a run share. Exactly one of `scan` and `rewrite` is set. */
typedef struct run_plan {
    const open_set *set;
    const trawl_scan_options *scan;
    const trawl_rewrite_options *rewrite;
    const reporter *report;
    const struct report_settings *settings;
    uint64_t limit;      /* of `found` in each input; 0 is none */
    bool stops_at_first; /* the first input in which something is found ends the run */
    bool counts_lines;
    bool raw;
} run_plan;

typedef enum job_outcome {
    JOB_FINE,
    JOB_INPUT_FAILED, /* the run goes on */
    JOB_RUN_FAILED
} job_outcome;

struct input_job {
    const run_plan *plan;
    stream_request request;
    void *stream;
    void *state;
    output out;
    text_window window;

    /* Of the current input. */
    input_entry input;
    input_reader reader;
    uint64_t found;
    bool has_enough; /* a reporter sets it to end the input early */
    job_outcome outcome;
    failure why;
};

void job_init(input_job *job, const run_plan *plan, output_order *order);
void job_close(input_job *job);

/* Works through `input`, and finishes the ticket that the job holds. */
void job_run(input_job *job);

/* What people call the input. */
static inline const char *job_input_name(const input_job *job) {
    return job->input.is_standard ? "(standard input)" : job->input.path;
}

static inline bool job_is_at_limit(const input_job *job) {
    return job->plan->limit != 0 && job->found >= job->plan->limit;
}

/* Whether the job is to stop; a callback returns this. */
static inline bool job_is_over(const input_job *job) {
    return job->has_enough || job->outcome != JOB_FINE || output_order_is_closed(job->out.order);
}

/* Adds to `found`, and returns job_is_over. */
static inline bool job_count(input_job *job, uint64_t count) {
    job->found += count;
    job->has_enough = job_is_at_limit(job);
    return job_is_over(job);
}

/* Ends the input with a complaint that names it. Only the first failure counts. */
void job_fail(input_job *job, job_outcome outcome, const char *cause);

#endif
