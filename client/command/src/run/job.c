#include "run/job.h"

#include <stdlib.h>

#include "base/progress.h"
#include "common/clock.h"
#include "common/text.h"

/* A busy pipe is often empty for a moment, and that is not worth a round trip to a server. */
#define PAUSE_MS 5
/* Flushing this often also keeps a server from closing the stream as idle. */
#define LONG_PAUSE_MS 2000
/* A pipe that trickles without ever pausing is flushed this often. */
#define FLUSH_SECONDS 0.25

#define MAX_WRITE_BYTES ((size_t)1 << 20) /* see `write` in backend.h */
#define MAX_SHOWN_NAME_BYTES (sizeof(failure) / 2)

bool job_init(input_job *job, const run_plan *plan, output_order *order) {
    *job = (input_job){
        .plan = plan,
        .request = {.scan = plan->scan,
                    .on_matches = plan->report->on_matches,
                    .rewrite = plan->rewrite,
                    .on_output = plan->report->on_output,
                    .context = job,
                    .one_per_line_will_do = plan->one_per_line_will_do,
                    .accepts = plan->report->accepts,
                    .traits = plan->traits},
        .state = calloc(1, plan->report->state_size + 1),
        .out = {.order = order},
        .window = {.counts_lines = plan->counts_lines,
                   .line_end = plan->lines_end_in_nul ? '\0' : '\n'},
    };
    /* With room for a leftover too, the buffer rarely moves. */
    return job->state != NULL && window_allocate(&job->window, 2 * JOB_CHUNK_BYTES);
}

void job_close(input_job *job) {
    if (job->stream != NULL)
        job->plan->set->matcher->stream_close(job->stream);
    if (job->state != NULL && job->plan->report->close != NULL)
        job->plan->report->close(job);
    free(job->state);
    output_free(&job->out);
    byte_buffer_free(&job->window.text);
}

static void name_and_say(const input_job *job, const char *prefix, const char *words, failure *to) {
    byte_buffer name = {0};
    text_append_escaped(&name, job->name, strlen(job->name));
    /* A very long path loses its start, so that the words still fit. */
    const char *shown = byte_buffer_string(&name);
    size_t length = strlen(shown);
    size_t excess = length > MAX_SHOWN_NAME_BYTES ? length - MAX_SHOWN_NAME_BYTES : 0;
    while ((shown[excess] & 0xC0) == 0x80)
        excess++;
    failure_replace(to, FAILURE_UNKNOWN, "%s%s%s: %s", prefix, excess > 0 ? "..." : "",
                    shown + excess, words);
    byte_buffer_free(&name);
}

void job_fail(input_job *job, job_outcome outcome, const char *cause) {
    if (job->outcome == JOB_FINE) {
        name_and_say(job, "", cause, &job->why);
        job->outcome = outcome;
    }
}

static void note(input_job *job, const char *prefix, const char *words) {
    failure said;
    name_and_say(job, prefix, words, &said);
    output_note(&job->out, said.message);
}

void job_remark(input_job *job, const char *remark) {
    note(job, "", remark);
}

void job_warn(input_job *job, const char *warning) {
    note(job, "warning: ", warning);
}

/* A backend that fails for one input would fail for the next as well. */
static bool check_backend(input_job *job, bool ok, const failure *why) {
    if (!ok)
        job_fail(job, JOB_RUN_FAILED, why->message);
    return ok;
}

bool job_begin(input_job *job) {
    const run_plan *plan = job->plan;
    const backend *matcher = plan->set->matcher;
    job->found = 0;
    job->has_enough = job->is_idle = false;
    job->outcome = JOB_FINE;
    job->last_flush = job->input.is_regular ? 0 : seconds_now();
    window_reset(&job->window);
    failure why;
    if (job->stream == NULL)
        job->stream = matcher->stream_open(plan->set->handle, &job->request, &why);
    if (!check_backend(job, job->stream != NULL && matcher->begin(job->stream, &why), &why))
        return false;
    if (plan->report->begin != NULL)
        plan->report->begin(job);
    return true;
}

bool job_scan_apart(input_job *job, const char *text, size_t size) {
    const backend *matcher = job->plan->set->matcher;
    failure why;
    bool ok = matcher->begin(job->stream, &why);
    for (size_t done = 0; ok && done < size; done += MAX_WRITE_BYTES)
        ok = matcher->write(job->stream, text + done,
                            size - done < MAX_WRITE_BYTES ? size - done : MAX_WRITE_BYTES, &why);
    check_backend(job, ok && matcher->end(job->stream, &why), &why);
    return !job_is_over(job);
}

static void advance(input_job *job, input_flow flow) {
    const run_plan *plan = job->plan;
    uint64_t keep = window_end(&job->window);
    if (plan->report->advance != NULL) {
        bool is_scanning = plan->scan != NULL && !plan->report->scans_itself && flow != FLOW_ENDED;
        uint64_t settled = is_scanning ? plan->set->matcher->settled(job->stream) : keep;
        keep = plan->report->advance(job, settled, flow);
    }
    if (flow != FLOW_ENDED)
        window_release(&job->window, keep);
    output_flush(&job->out);
}

/* Adds what is there to the window, up to a chunk, and waits only if that is nothing. So the data
 * and the end of a small file come in one step. Chunks end at multiples of their size, which are
 * whole pages of a file. Returns how the last read went. */
static read_status read_chunk(input_job *job, failure *why) {
    byte_buffer *text = &job->window.text;
    size_t room = JOB_CHUNK_BYTES - (job->part_start + window_end(&job->window)) % JOB_CHUNK_BYTES;
    if (room < READ_LEAST_BYTES)
        room = READ_LEAST_BYTES;
    if (!job->window.is_borrowed && !byte_buffer_reserve(text, room)) {
        failure_replace(why, FAILURE_RESOURCE_EXHAUSTED, "out of memory");
        return READ_FAILED;
    }
    int timeout_ms = job->is_idle ? LONG_PAUSE_MS : PAUSE_MS;
    read_status status = READ_DATA;
    while (status == READ_DATA && room >= READ_LEAST_BYTES) {
        read_request request = {(uint8_t *)text->data + text->size, room, timeout_ms, 0};
        status = job->source.read(job->source.context, &request, why);
        text->size += request.size;
        room -= request.size;
        timeout_ms = 0;
    }
    return status;
}

static void pass_to_backend(input_job *job, const char *chunk, size_t size, bool is_last) {
    const backend *matcher = job->plan->set->matcher;
    failure why;
    bool ok = size == 0 || matcher->write(job->stream, chunk, size, &why);
    if (ok && is_last) {
        ok = matcher->end(job->stream, &why);
    } else if (ok && matcher->flush != NULL && !job->input.is_regular &&
               (job->is_idle || seconds_now() - job->last_flush > FLUSH_SECONDS)) {
        ok = matcher->flush(job->stream, &why);
        job->last_flush = seconds_now();
    }
    check_backend(job, ok, &why);
}

bool job_step(input_job *job) {
    if (job_is_over(job)) {
        advance(job, FLOW_ENDED);
        return false;
    }
    text_window *window = &job->window;
    uint64_t start = window_end(window);
    failure why;
    read_status status = read_chunk(job, &why);
    size_t size = window_end(window) - start;
    /* What was read before a failure is reported in full. */
    bool is_last = status == READ_END || status == READ_FAILED;
    job->is_idle = size == 0;
    progress_add_text(size);
    if (start < BYTE_ORDER_MARK_BYTES && job->part_start == 0)
        window_look_for_mark(window);
    if (!job->plan->report->scans_itself)
        pass_to_backend(job, window_at(window, start), size, is_last);
    is_last |= job->outcome != JOB_FINE;
    advance(job, is_last ? FLOW_ENDED : job->is_idle ? FLOW_PAUSED : FLOW_STEADY);
    if (status == READ_FAILED && !job->has_enough)
        job_fail(job, JOB_INPUT_FAILED, why.message);
    return !is_last;
}
