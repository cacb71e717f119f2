/* One call's run of the engine: over a text, many documents, or the next chunk of a stream.
 *
 *   job_begin; any of job_scan, job_scan_documents, job_rewrite and job_feed; job_settle;
 *   make Python objects of the results; job_end
 *
 * The functions in the middle may release the GIL (task.h). They return false on failure but raise
 * nothing; job_settle does that. Long input goes to the engine in slices, through a stream, so that
 * it can be interrupted and a str is never encoded whole. */
#ifndef PYTHON_SEARCH_JOB_H
#define PYTHON_SEARCH_JOB_H

#include "base/task.h"
#include "base/text.h"
#include "search/pool.h"

enum {
    JOB_SLICE = 64 * 1024, /* characters to encode: what they become stays in the L2 cache */
    JOB_MAX_DOCUMENTS = 16 * 1024
};

typedef struct found_match {
    uint64_t start;
    uint64_t end;
    uint32_t pattern;
    uint16_t document;
    uint8_t encoding;
} found_match;

typedef struct job {
    set_object *owner;
    workspace *space;
    task task;
    /* If not NULL, a scan adds each document's number of matches here. Otherwise it appends each
     * match to space->results, as a found_match. */
    uint64_t *counts;
    size_t first_document; /* of those that the engine has now */
    bool out_of_memory;
    trawl_error error;
} job;

/* One of the two is set. */
typedef struct feed {
    trawl_stream *stream;
    trawl_rewriter *rewriter;
} feed;

static inline bool job_begin(job *run, PyObject *set) {
    /* Field by field, since clearing the error's message would show in the time of a short call. */
    run->owner = (set_object *)set;
    run->task = (task){0};
    run->counts = NULL;
    run->first_document = 0;
    run->out_of_memory = false;
    run->error.status = TRAWL_OK;
    run->space = pool_take(run->owner);
    return run->space != NULL;
}

/* Takes the GIL back, and raises what went wrong. */
bool job_settle(job *run);

static inline void job_end(job *run) {
    pool_return(run->owner, run->space);
}

/* Leaves checkpoints in the workspace for a long str. */
bool job_scan(job *run, const text *input, const trawl_scan_options *options);

/* At most JOB_MAX_DOCUMENTS. */
bool job_scan_documents(job *run, const trawl_document *documents, size_t count,
                        const trawl_scan_options *options);

/* Appends the output to space->results. */
bool job_rewrite(job *run, const text *input, const trawl_rewrite_options *options);

/* Writes a chunk, and then ends the input if `is_last`. */
bool job_feed(job *run, feed target, const text *chunk, bool is_last);

static inline const found_match *job_matches(const job *run, size_t *count) {
    *count = run->space->results.size / sizeof(found_match);
    return (const found_match *)run->space->results.data;
}

#endif
