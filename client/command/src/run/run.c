#include "run/run.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/progress.h"
#include "run/lock.h"
#include "run/measure.h"

#define MAX_THREADS 1024
/* Each thread holds a stream open on the server. */
#define DEFAULT_REMOTE_THREADS_AT_MOST 8

typedef struct input_queue {
    pthread_mutex_t lock;
    input_walk walk;
    atomic_size_t spare_threads;
} input_queue;

typedef struct worker_thread {
    pthread_t thread;
    input_queue *queue;
    run_worker worker;
    byte_buffer path;
} worker_thread;

static size_t smaller(size_t one, size_t other) {
    return one < other ? one : other;
}

static size_t choose_thread_count(const run_arguments *arguments) {
    size_t count = arguments->threads;
    if (count == 0) {
        cpu_set_t allowed;
        bool is_known = sched_getaffinity(0, sizeof allowed, &allowed) == 0;
        count = (size_t)(is_known ? CPU_COUNT(&allowed) : sysconf(_SC_NPROCESSORS_ONLN));
        if (connection_is_remote(&arguments->connection))
            count = smaller(count, DEFAULT_REMOTE_THREADS_AT_MOST);
    }
    return smaller(count, MAX_THREADS);
}

/* Inputs and tickets are handed out under one lock, so their orders agree. */
static bool take_input(worker_thread *self) {
    input_job *job = &self->worker.job;
    lock_eagerly(&self->queue->lock);
    bool has_one = walk_next(&self->queue->walk, &job->input) && output_take_ticket(&job->out);
    if (has_one) {
        self->path.size = 0;
        byte_buffer_append_string(&self->path, job->input.path);
        job->input.path = byte_buffer_string(&self->path);
        worker_accept_input(&self->worker);
    }
    pthread_mutex_unlock(&self->queue->lock);
    return has_one;
}

static void *work(void *context) {
    worker_thread *self = context;
    while (take_input(self))
        worker_run_input(&self->worker);
    self->queue->spare_threads++;
    return NULL;
}

static run_result run_threads(worker_thread *threads, size_t count) {
    /* If the system grants fewer threads, those do all the work. */
    size_t started = 1;
    while (started < count &&
           pthread_create(&threads[started].thread, NULL, work, &threads[started]) == 0)
        started++;
    work(&threads[0]);
    run_result total = {0};
    for (size_t i = 0; i < started; i++) {
        if (i > 0)
            pthread_join(threads[i].thread, NULL);
        total.found += threads[i].worker.result.found;
        total.missed_input |= threads[i].worker.result.missed_input;
        total.failed |= threads[i].worker.result.failed;
    }
    return total;
}

static run_result run_in_order(const run_plan *plan, run_arguments *arguments,
                               output_order *order) {
    size_t allowed = choose_thread_count(arguments);
    size_t count = smaller(allowed, arguments->input_estimate);
    input_queue queue = {.lock = PTHREAD_MUTEX_INITIALIZER, .spare_threads = allowed - count};
    worker_thread *threads = calloc(count, sizeof *threads);
    bool is_ready = threads != NULL;
    for (size_t i = 0; is_ready && i < count; i++) {
        threads[i].queue = &queue;
        threads[i].worker.reading = &arguments->reading;
        threads[i].worker.spare_threads = &queue.spare_threads;
        threads[i].worker.is_alone = allowed == 1;
        is_ready = job_init(&threads[i].worker.job, plan, order);
    }
    run_result result = {.failed = true};
    if (is_ready) {
        walk_start(&queue.walk, &arguments->operands, &arguments->walking);
        result = run_threads(threads, count);
        walk_close(&queue.walk);
    } else {
        complain("out of memory");
    }
    for (size_t i = 0; threads != NULL && i < count; i++) {
        worker_close(&threads[i].worker);
        byte_buffer_free(&threads[i].path);
    }
    free(threads);
    return result;
}

run_result run_inputs(const run_plan *plan, run_arguments *arguments) {
    output_order *order = output_order_new();
    if (order == NULL) {
        complain("out of memory");
        return (run_result){.failed = true};
    }
    arguments->reading.list = plan->set->list;
    arguments->reading.for_rewrite = plan->rewrite != NULL;
    progress_set_activity("Scanning");
    measurement sizes;
    measurement_start(&sizes, &arguments->operands, &arguments->walking);
    run_result result = run_in_order(plan, arguments, order);
    measurement_stop(&sizes);
    progress_set_activity(NULL);
    result.failed |= output_order_has_failed(order);
    output_order_free(order);
    return result;
}

int run_exit_status(run_result result, bool is_quiet) {
    if (is_quiet && result.found > 0)
        return EXIT_OK;
    if (result.failed || result.missed_input)
        return EXIT_TROUBLE;
    return result.found > 0 ? EXIT_OK : EXIT_NO_MATCH;
}
