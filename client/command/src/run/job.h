/* One thread's work on a text: it reads chunks, feeds them to a backend, and has a reporter turn
 * the results into output. A text is a file, a member of an archive, or a part of a large file. */
#ifndef COMMAND_RUN_JOB_H
#define COMMAND_RUN_JOB_H

#include "input/reader.h"
#include "patterns/open_set.h"
#include "run/output.h"
#include "run/window.h"

/* Small enough to stay in the second-level cache between reading and scanning. */
#define JOB_CHUNK_BYTES (UINT64_C(192) << 10)

typedef struct input_job input_job;

typedef enum input_flow {
    FLOW_STEADY,
    FLOW_PAUSED, /* the input has nothing more for now, and the backend has caught up */
    FLOW_ENDED
} input_flow;

/* A kind of output. Each function may be NULL, and each context is the job. */
typedef struct reporter {
    size_t state_size; /* of the job's `state`, which starts as zeros */
    bool scans_itself; /* `advance` calls job_scan_apart; no chunk goes to the backend otherwise */
    /* Sees each input before it is opened, one at a time and in their order. Returns true if
     * nothing more is to be done with it. */
    bool (*intercept)(input_job *job);
    void (*begin)(input_job *job);
    bool (*accepts)(void *context, const trawl_match *match); /* see stream_request */
    int (*on_matches)(void *context, const match_batch *batch);
    trawl_on_output on_output;
    /* After each chunk. No match to come starts before `settled`. Returns the offset from which the
     * text must stay in the window; without this function none of it stays. */
    uint64_t (*advance)(input_job *job, uint64_t settled, input_flow flow);
    /* For each part of a file in order, once its `found` is in that of the whole. The first part is
     * the whole's own job. Returns false if later parts must print nothing. */
    bool (*absorb)(input_job *whole, const input_job *part);
    /* After each text that was begun, however it ended; once for all the parts of a file. */
    void (*end)(input_job *job);
    void (*close)(input_job *job);
} reporter;

/* What all the jobs of a run share. Exactly one of `scan` and `rewrite` is set. */
typedef struct run_plan {
    const open_set *set;
    const trawl_scan_options *scan;
    const trawl_rewrite_options *rewrite;
    const reporter *report;
    const void *settings; /* the reporter's */
    list_traits traits;
    uint64_t limit;      /* of `found` in each text; 0 is none */
    bool stops_at_first; /* the first text in which something is found ends the run */
    bool one_per_line_will_do;
    bool counts_lines;
    bool lines_end_in_nul;
    bool can_split; /* the output of a file is that of its parts, cut between lines */
    bool can_read_output_file;
    bool hides_unreadable;
    const char *standard_input_name; /* NULL for the usual one */
} run_plan;

typedef enum job_outcome {
    JOB_FINE,
    JOB_INPUT_FAILED, /* the run goes on */
    JOB_RUN_FAILED
} job_outcome;

/* Where chunks come from. It reads as reader_read does. */
typedef struct text_source {
    read_status (*read)(void *context, read_request *request, failure *why);
    void *context;
} text_source;

/* Offset N of the text is at `origin` + N of the descriptor, which is -1 if there is no such file.
 */
typedef struct plain_file {
    int descriptor;
    off_t origin;
} plain_file;

struct input_job {
    const run_plan *plan;
    stream_request request;
    void *stream;
    void *state;
    output out;
    text_window window;

    /* Of the current text. */
    input_entry input;
    input_reader *reader;
    const char *path; /* the input's, followed by the member's name */
    const char *name; /* what people call it */
    bool is_member;
    text_source source;
    plain_file file;
    uint64_t part_start; /* where offset 0 lies in the whole text */
    uint64_t found;
    bool has_enough; /* a reporter sets it to end the text early */
    job_outcome outcome;
    failure why;
    bool is_idle;
    double last_flush;
};

/* Fails when memory runs out. Close the job either way. */
bool job_init(input_job *job, const run_plan *plan, output_order *order);
void job_close(input_job *job);

/* Begins the text that the fields from `input` to `part_start` describe. */
bool job_begin(input_job *job);

/* Deals with one chunk. Returns false when the text is over; it must be called until then. */
bool job_step(input_job *job);

/* Scans some text as an input of its own. Returns false if the job is over. */
bool job_scan_apart(input_job *job, const char *text, size_t size);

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

/* Ends the text with a complaint that names it. Only the first failure counts. */
void job_fail(input_job *job, job_outcome outcome, const char *cause);

/* These two queue a message that names the text, and change nothing else. */
void job_remark(input_job *job, const char *remark);
void job_warn(input_job *job, const char *warning);

#endif
