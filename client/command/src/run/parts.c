#include "run/parts.h"

#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/progress.h"
#include "run/mapping.h"

/* A part takes half a millisecond or more, against some 20 microseconds to hand the turn on. A
 * thread that is ahead holds a part's output, so they should be no larger than that needs. */
#define PART_BYTES (16 * JOB_CHUNK_BYTES)
#define MAX_MAPPED_BYTES (2 * PART_BYTES)
#define CUT_SEARCH_BYTES 16384
#define TO_THE_END UINT64_MAX

typedef struct split_file {
    /* It does the first part. After that, only the thread that has the turn changes it. */
    input_job *whole;
    uint64_t size;
    bool maps_parts;
    output_order *order;
    uint64_t lines_before;

    pthread_mutex_t lock;
    uint64_t next_start; /* TO_THE_END when the last part has been taken */
} split_file;

/* Offsets count from the start of the whole text. */
typedef struct file_part {
    plain_file file;
    uint64_t next;
    uint64_t end;
    input_reader *reader;
} file_part;

static uint64_t size_of_text(plain_file file) {
    struct stat status;
    bool has_text = fstat(file.descriptor, &status) == 0 && status.st_size > file.origin;
    return has_text ? (uint64_t)(status.st_size - file.origin) : 0;
}

size_t parts_helpers_wanted(const input_job *job) {
    uint64_t size = size_of_text(job->file);
    uint64_t done = window_end(&job->window);
    return size > done ? (size - done) / PART_BYTES : 0;
}

/* Another backend may read the text on a thread of its own, or in a system call. */
bool parts_can_be_mapped(const input_job *job) {
    off_t file_size = job->file.origin + (off_t)size_of_text(job->file);
    return job->plan->set->matcher == &local_backend &&
           mapping_pays(job->file.descriptor, file_size);
}

/* The start of a line near the offset, or 0. One that could begin with a byte-order mark will not
 * do, since the engine treats that specially at the start of a text. */
static uint64_t find_line_start(const input_job *whole, uint64_t offset) {
    char text[CUT_SEARCH_BYTES];
    ssize_t size =
        pread(whole->file.descriptor, text, sizeof text, whole->file.origin + (off_t)offset);
    for (ssize_t i = 1; i < size; i++)
        if (text[i - 1] == whole->window.line_end && text[i] != BYTE_ORDER_MARK[0])
            return offset + (uint64_t)i;
    return 0;
}

/* Where lines are too long to find the end of one, a part simply gets longer. It doubles, so that a
 * file without lines is soon given up. */
static uint64_t find_part_end(const split_file *split, uint64_t start) {
    for (uint64_t size = PART_BYTES; start + size < split->size; size *= 2) {
        uint64_t end = find_line_start(split->whole, start + size);
        if (end != 0)
            return end;
    }
    return TO_THE_END;
}

static bool take_part(split_file *split, input_job *job, file_part *part) {
    pthread_mutex_lock(&split->lock);
    bool has_one = split->next_start != TO_THE_END && output_take_ticket(&job->out);
    if (has_one) {
        *part = (file_part){split->whole->file, split->next_start,
                            find_part_end(split, split->next_start), split->whole->reader};
        split->next_start = part->end;
    }
    pthread_mutex_unlock(&split->lock);
    return has_one;
}

static read_status read_part(void *context, read_request *request, failure *why) {
    file_part *part = context;
    uint64_t left = part->end - part->next;
    if (left == 0)
        return READ_END;
    ssize_t size = pread(part->file.descriptor, request->to,
                         left < request->capacity ? left : request->capacity,
                         part->file.origin + (off_t)part->next);
    if (size < 0 && errno == EINTR)
        return READ_IDLE;
    if (size < 0) {
        failure_replace(why, FAILURE_UNKNOWN, "%s", strerror(errno));
        return READ_FAILED;
    }
    request->size = (size_t)size;
    reader_watch_part(part->reader, part->next, (byte_range){request->to, request->size});
    part->next += (size_t)size;
    progress_add_done((size_t)size);
    return size > 0 ? READ_DATA : READ_END;
}

/* The text is where it is asked for already, since the window lies over the mapping. */
static read_status reveal_part(void *context, read_request *request, failure *why) {
    (void)why;
    file_part *part = context;
    uint64_t left = part->end - part->next;
    request->size = left < request->capacity ? left : request->capacity;
    part->next += request->size;
    progress_add_done(request->size);
    return left > 0 ? READ_DATA : READ_END;
}

/* Returns false if the file needs no more work. */
static bool add_to_whole(split_file *split, const input_job *job) {
    input_job *whole = split->whole;
    if (job != whole) {
        whole->found += job->found;
        whole->has_enough = job_is_at_limit(whole);
        whole->outcome = job->outcome;
        whole->why = job->why;
    }
    if (whole->plan->report->absorb != NULL && !whole->plan->report->absorb(whole, job))
        output_order_mute(split->order);
    return !whole->has_enough && whole->outcome == JOB_FINE;
}

static uint64_t count_lines(input_job *job) {
    text_window *window = &job->window;
    return window->counts_lines ? window_line(window, window_end(window)) - 1 : 0;
}

/* Returns the part's number of lines, if they are counted. */
static uint64_t scan_part(const split_file *split, input_job *job, file_part *part) {
    job->file = (plain_file){part->file.descriptor, part->file.origin + (off_t)part->next};
    job->part_start = part->next;
    /* The last part may still grow, and so is read. Any other is followed by a byte, which is
     * mapped too, as the one that a window has to spare. */
    uint64_t size = part->end - part->next;
    file_mapping mapping;
    bool is_mapped = split->maps_parts && size <= MAX_MAPPED_BYTES &&
                     mapping_open(&mapping, job->file.descriptor, job->file.origin, size + 1);
    job->source = (text_source){is_mapped ? reveal_part : read_part, part};
    if (is_mapped)
        window_borrow(&job->window, mapping.text);
    for (bool goes_on = job_begin(job); goes_on;) {
        goes_on = job_step(job);
        if (is_mapped && mapping.has_lost_bytes)
            job_fail(job, JOB_INPUT_FAILED,
                     "the file shrank while it was read, or its disk failed");
    }
    uint64_t lines = count_lines(job);
    if (is_mapped) {
        window_give_back(&job->window);
        mapping_close(&mapping);
    }
    return lines;
}

static void finish_part(split_file *split, input_job *job, uint64_t lines) {
    bool goes_on = output_await_turn(&job->out);
    output_flush(&job->out);
    if (goes_on) {
        split->lines_before += lines;
        goes_on = add_to_whole(split, job);
    }
    output_finish(&job->out, !goes_on);
}

static void work_on_parts(split_file *split, input_job *job) {
    const input_job *whole = split->whole;
    job->out.lines_before = &split->lines_before;
    job->input = whole->input;
    job->reader = whole->reader;
    job->path = whole->path;
    job->name = whole->name;
    for (file_part part; take_part(split, job, &part);)
        finish_part(split, job, scan_part(split, job, &part));
}

typedef struct part_worker {
    pthread_t thread;
    split_file *split;
    input_job job;
} part_worker;

static void *help(void *context) {
    part_worker *worker = context;
    work_on_parts(worker->split, &worker->job);
    return NULL;
}

/* The whole's own job goes on to the first cut, and the calling thread then works as the others. */
static void run_parts(split_file *split, part_worker *workers, size_t count) {
    input_job *whole = split->whole;
    output_order *outer = whole->out.order;
    uint64_t ticket = whole->out.ticket;
    text_source source = whole->source;
    file_part first;
    whole->out.order = split->order;
    whole->source = (text_source){read_part, &first};
    take_part(split, whole, &first);

    size_t started = 1;
    while (started < count &&
           pthread_create(&workers[started].thread, NULL, help, &workers[started]) == 0)
        started++;
    while (job_step(whole)) {
    }
    finish_part(split, whole, count_lines(whole));
    help(&workers[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(workers[i].thread, NULL);

    output_order_adopt_fate(outer, split->order);
    whole->out.order = outer;
    whole->out.ticket = ticket;
    whole->source = source;
    /* Standard input is left as if it had been read. */
    if (whole->input.is_standard)
        lseek(whole->file.descriptor, 0, SEEK_END);
}

void parts_finish_text(input_job *job, size_t helpers) {
    output_flush(&job->out);
    split_file split = {.whole = job,
                        .size = size_of_text(job->file),
                        .maps_parts = parts_can_be_mapped(job),
                        .order = output_order_new(),
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .next_start = window_end(&job->window)};
    size_t count = helpers + 1;
    part_worker *workers = split.order != NULL ? calloc(count, sizeof *workers) : NULL;
    bool is_ready = workers != NULL;
    for (size_t i = 0; is_ready && i < count; i++) {
        workers[i].split = &split;
        is_ready = job_init(&workers[i].job, job->plan, split.order);
    }
    if (is_ready)
        run_parts(&split, workers, count);
    else
        while (job_step(job)) {
        }
    for (size_t i = 0; workers != NULL && i < count; i++)
        job_close(&workers[i].job);
    free(workers);
    if (split.order != NULL)
        output_order_free(split.order);
}
