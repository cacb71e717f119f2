#include "run/job.h"

#include <stdlib.h>

#include "base/progress.h"
#include "common/clock.h"
#include "common/text.h"

/* Small enough to stay in the second-level cache between reading and scanning. */
#define CHUNK_BYTES (256 * 1024)

/* A busy pipe is often empty for a moment, and that is not worth a round trip to a server. */
#define PAUSE_MS 5
/* Flushing this often also keeps a server from closing the stream as idle. */
#define LONG_PAUSE_MS 2000
/* A pipe that trickles without ever pausing is flushed this often. */
#define FLUSH_SECONDS 0.25

void job_init(input_job *job, const run_plan *plan, output_order *order) {
    *job = (input_job){
        .plan = plan,
        .request = {.scan = plan->scan,
                    .on_matches = plan->report->on_matches,
                    .rewrite = plan->rewrite,
                    .on_output = plan->report->on_output,
                    .context = job},
        .out = {.order = order},
        .window = {.counts_lines = plan->counts_lines},
    };
}

void job_close(input_job *job) {
    if (job->stream != NULL)
        job->plan->set->matcher->stream_close(job->stream);
    if (job->state != NULL && job->plan->report->close != NULL)
        job->plan->report->close(job);
    free(job->state);
    byte_buffer_free(&job->out.text);
    byte_buffer_free(&job->window.text);
}

void job_fail(input_job *job, job_outcome outcome, const char *cause) {
    if (job->outcome == JOB_FINE) {
        byte_buffer name = {0};
        text_append_escaped(&name, job_input_name(job), strlen(job_input_name(job)));
        /* A very long path loses its start, so that the cause still fits. */
        const char *shown = byte_buffer_string(&name);
        size_t length = strlen(shown);
        size_t excess = length > sizeof(failure) / 2 ? length - sizeof(failure) / 2 : 0;
        while ((shown[excess] & 0xC0) == 0x80)
            excess++;
        fail_because(&job->why, "%s%s: %s", excess > 0 ? "..." : "", shown + excess, cause);
        byte_buffer_free(&name);
        job->outcome = outcome;
    }
}

/* A backend that fails for one input would fail for the next as well. */
static bool check_backend(input_job *job, bool ok, const failure *why) {
    if (!ok)
        job_fail(job, JOB_RUN_FAILED, why->message);
    return ok;
}

static bool begin_input(input_job *job) {
    const run_plan *plan = job->plan;
    const backend *matcher = plan->set->matcher;
    failure why;
    if (job->state == NULL)
        job->state = calloc(1, plan->report->state_size + 1);
    if (job->state == NULL) {
        job_fail(job, JOB_RUN_FAILED, "out of memory");
        return false;
    }
    if (job->stream == NULL)
        job->stream = matcher->stream_open(plan->set->handle, &job->request, &why);
    if (!check_backend(job, job->stream != NULL && matcher->begin(job->stream, &why), &why))
        return false;
    window_reset(&job->window);
    if (plan->report->begin != NULL)
        plan->report->begin(job);
    return true;
}

static void advance(input_job *job, input_flow flow) {
    const run_plan *plan = job->plan;
    uint64_t keep = window_end(&job->window);
    if (plan->report->advance != NULL) {
        bool is_scanning = plan->scan != NULL && flow != FLOW_ENDED;
        uint64_t settled = is_scanning ? plan->set->matcher->settled(job->stream) : keep;
        keep = plan->report->advance(job, settled, flow);
    }
    if (flow != FLOW_ENDED)
        window_release(&job->window, keep);
    output_flush(&job->out);
}

static read_status take_chunk(input_job *job, int timeout_ms) {
    const backend *matcher = job->plan->set->matcher;
    byte_buffer *text = &job->window.text;
    /* With room for a leftover too, the buffer rarely moves. */
    if (!byte_buffer_reserve(text, text->capacity == 0 ? 2 * CHUNK_BYTES : CHUNK_BYTES)) {
        job_fail(job, JOB_RUN_FAILED, "out of memory");
        return READ_FAILED;
    }
    char *chunk = text->data + text->size;
    size_t size = 0;
    failure why;
    read_status status = reader_read(&job->reader, chunk, CHUNK_BYTES, timeout_ms, &size);
    if (status == READ_DATA) {
        text->size += size;
        progress_add(size, 0);
        check_backend(job, matcher->write(job->stream, chunk, size, &why), &why);
    } else if (status != READ_IDLE) {
        /* What was read before a failure is reported in full. */
        check_backend(job, matcher->end(job->stream, &why), &why);
    }
    return status;
}

static void flush_if_due(input_job *job, bool is_idle, double *last_flush) {
    const backend *matcher = job->plan->set->matcher;
    if (matcher->flush != NULL && !job->input.is_regular &&
        (is_idle || seconds_now() - *last_flush > FLUSH_SECONDS)) {
        failure why;
        check_backend(job, matcher->flush(job->stream, &why), &why);
        *last_flush = seconds_now();
    }
}

static void work_through_input(input_job *job) {
    read_status status = READ_DATA;
    double last_flush = seconds_now();
    while (!job_is_over(job)) {
        status = take_chunk(job, status == READ_IDLE ? LONG_PAUSE_MS : PAUSE_MS);
        if (status == READ_END || status == READ_FAILED || job->outcome != JOB_FINE)
            break;
        flush_if_due(job, status == READ_IDLE, &last_flush);
        advance(job, status == READ_IDLE ? FLOW_PAUSED : FLOW_STEADY);
    }
    if (job->window.text.data != NULL)
        advance(job, FLOW_ENDED);
    if (status == READ_FAILED && !job->has_enough)
        job_fail(job, JOB_INPUT_FAILED, job->reader.why.message);
}

void job_run(input_job *job) {
    job->found = 0;
    job->has_enough = false;
    job->outcome = JOB_FINE;
    /* A pipe may block for ever, or be named twice, so it is left alone until its turn. */
    bool can_run_ahead =
        job->input.error != 0 || (job->input.is_regular && !job->input.is_standard);
    if (can_run_ahead || output_await_turn(&job->out)) {
        if (reader_open(&job->reader, &job->input, job->plan->raw)) {
            progress_add(0, 1);
            if (begin_input(job))
                work_through_input(job);
            reader_close(&job->reader);
        } else {
            job_fail(job, JOB_INPUT_FAILED, job->reader.why.message);
        }
    }
    bool ends_run = job->outcome == JOB_RUN_FAILED || (job->plan->stops_at_first && job->found > 0);
    output_finish(&job->out, job->outcome != JOB_FINE ? job->why.message : NULL, ends_run);
}
