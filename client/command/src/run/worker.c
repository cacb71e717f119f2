#include "run/worker.h"

#include "base/progress.h"
#include "run/parts.h"
#include "run/read_ahead.h"

/* How soon a worker that waits for a pipe's first bytes notices that the run is over. */
#define SNIFF_PAUSE_MS 2000

void worker_close(run_worker *worker) {
    job_close(&worker->job);
    byte_buffer_free(&worker->path);
    byte_buffer_free(&worker->name);
}

static const char *join(input_job *job, byte_buffer *joined, const char *start,
                        const char *member) {
    if (member[0] == '\0')
        return start;
    joined->size = 0;
    byte_buffer_append_string(joined, start);
    byte_buffer_append_string(joined, member);
    job->out.text.failed |= joined->failed;
    return byte_buffer_string(joined);
}

/* Clears what the last text left. */
static void name_text(run_worker *worker, const char *member) {
    input_job *job = &worker->job;
    const char *label = job->plan->standard_input_name;
    job->is_member = member[0] != '\0';
    job->name = job->path = join(job, &worker->path, job->input.path, member);
    if (job->input.is_standard)
        job->name = join(job, &worker->name, label != NULL ? label : "(standard input)", member);
    job->file = (plain_file){.descriptor = -1};
    job->found = 0;
    job->outcome = JOB_FINE;
}

static read_status read_text(void *context, read_request *request, failure *why) {
    run_worker *worker = context;
    read_status status = reader_read(&worker->reader, request->to, request->capacity,
                                     request->timeout_ms, &request->size);
    if (status == READ_FAILED)
        *why = worker->reader.why;
    uint64_t position = reader_position(&worker->reader);
    if (position > worker->progress_made) {
        progress_add_done(position - worker->progress_made);
        worker->progress_made = position;
    }
    return status;
}

static size_t borrow_threads(atomic_size_t *spare, size_t wanted) {
    size_t available = atomic_exchange(spare, 0);
    size_t taken = available < wanted ? available : wanted;
    *spare += available - taken;
    return taken;
}

static bool finish_with_read_ahead(run_worker *worker) {
    if (borrow_threads(worker->spare_threads, 1) == 0)
        return false;
    read_ahead_finish_text(&worker->job);
    *worker->spare_threads += 1;
    return true;
}

static bool finish_in_parts(run_worker *worker) {
    input_job *job = &worker->job;
    if (!job->plan->can_split || !output_has_turn(&job->out))
        return false;
    size_t wanted = parts_helpers_wanted(job);
    size_t helpers = borrow_threads(worker->spare_threads, wanted);
    if (wanted == 0 || (helpers == 0 && !(worker->is_alone && parts_can_be_mapped(job))))
        return false;
    parts_finish_text(job, helpers);
    *worker->spare_threads += helpers;
    return true;
}

/* Returns whether there is a faster way than step by step, and the text has been finished so.
 * Threads run out of inputs at any time, so this is asked after every step. */
static bool finish_faster(run_worker *worker) {
    const input_job *job = &worker->job;
    bool is_first_step = window_end(&job->window) <= JOB_CHUNK_BYTES;
    bool is_worth_asking = *worker->spare_threads > 0 || (worker->is_alone && is_first_step);
    if (!is_worth_asking || !job->input.is_regular || job_is_over(job))
        return false;
    return job->file.descriptor >= 0 ? finish_in_parts(worker) : finish_with_read_ahead(worker);
}

static void work_through_text(run_worker *worker) {
    input_job *job = &worker->job;
    input_reader *reader = &worker->reader;
    job->source = (text_source){read_text, worker};
    if (reader_can_reread(reader))
        job->file = (plain_file){reader->descriptor, reader->origin};
    if (!job_begin(job))
        return;
    while (job_step(job) && !finish_faster(worker)) {
    }
    if (job->plan->report->end != NULL)
        job->plan->report->end(job);
    const char *warning = job->outcome == JOB_FINE ? reader_warning(reader) : NULL;
    if (warning != NULL)
        job_warn(job, warning);
}

/* Adds the text to the result, and returns whether the run is to go on. */
static bool conclude_text(run_worker *worker) {
    input_job *job = &worker->job;
    worker->result.found += job->found;
    worker->result.missed_input |= job->outcome == JOB_INPUT_FAILED;
    worker->result.failed |= job->outcome == JOB_RUN_FAILED;
    if (job->outcome == JOB_RUN_FAILED ||
        (job->outcome == JOB_INPUT_FAILED && !job->plan->hides_unreadable))
        output_note(&job->out, job->why.message);
    return job->outcome != JOB_RUN_FAILED && !(job->plan->stops_at_first && job->found > 0);
}

static bool work_through_texts(run_worker *worker) {
    input_job *job = &worker->job;
    bool goes_on = true;
    while (goes_on && !output_order_is_closed(job->out.order)) {
        read_status status = reader_next(&worker->reader, SNIFF_PAUSE_MS);
        if (status == READ_END)
            break;
        if (status == READ_IDLE)
            continue;
        /* What was said of one member comes before the output of the next. */
        if (job->out.notes.size > 0 && output_await_turn(&job->out))
            output_flush(&job->out);
        name_text(worker, reader_member(&worker->reader));
        if (status == READ_DATA)
            work_through_text(worker);
        else
            job_fail(job, JOB_INPUT_FAILED, worker->reader.why.message);
        goes_on = conclude_text(worker);
    }
    return goes_on;
}

/* What was not read of a file that was left early is done too. */
static void finish_progress(const run_worker *worker) {
    const input_job *job = &worker->job;
    struct stat status;
    if (job->has_enough && job->input.is_regular && progress_is_running() &&
        fstat(worker->reader.descriptor, &status) == 0 &&
        (uint64_t)status.st_size > worker->progress_made)
        progress_add_done((uint64_t)status.st_size - worker->progress_made);
}

static bool open_and_work(run_worker *worker) {
    input_job *job = &worker->job;
    if (!reader_start(&worker->reader, &job->input, worker->reading)) {
        job_fail(job, JOB_INPUT_FAILED, worker->reader.why.message);
        return conclude_text(worker);
    }
    job->reader = &worker->reader;
    worker->progress_made = 0;
    progress_add_file();
    bool goes_on = work_through_texts(worker);
    finish_progress(worker);
    reader_close(&worker->reader);
    return goes_on;
}

void worker_accept_input(run_worker *worker) {
    input_job *job = &worker->job;
    const reporter *report = job->plan->report;
    if (job->plan->can_read_output_file)
        job->input.output = NULL;
    name_text(worker, "");
    worker->is_intercepted = report->intercept != NULL && report->intercept(job);
}

void worker_run_input(run_worker *worker) {
    input_job *job = &worker->job;
    /* A pipe may block for ever, or be named twice, so it is left alone until its turn. */
    bool can_run_ahead =
        job->input.error != 0 || (job->input.is_regular && !job->input.is_standard);
    bool goes_on = true;
    if (worker->is_intercepted)
        goes_on = conclude_text(worker);
    else if (can_run_ahead || output_await_turn(&job->out))
        goes_on = open_and_work(worker);
    output_finish(&job->out, !goes_on);
}
