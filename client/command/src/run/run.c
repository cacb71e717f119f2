#include "run/run.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/progress.h"

#define MAX_THREADS 1024
/* Each thread holds a stream open on the server. */
#define DEFAULT_REMOTE_THREADS_AT_MOST 8

typedef struct input_queue {
    pthread_mutex_t lock;
    input_walk walk;
} input_queue;

typedef struct run_worker {
    pthread_t thread;
    input_queue *queue;
    input_job job;
    byte_buffer path;
    run_result result;
} run_worker;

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
    return smaller(smaller(count, MAX_THREADS), arguments->input_estimate);
}

/* Inputs and tickets are handed out under one lock, so their orders agree. */
static bool take_input(run_worker *worker) {
    input_job *job = &worker->job;
    pthread_mutex_lock(&worker->queue->lock);
    bool has_one = walk_next(&worker->queue->walk, &job->input) && output_take_ticket(&job->out);
    if (has_one) {
        worker->path.size = 0;
        byte_buffer_append_string(&worker->path, job->input.path);
        job->input.path = byte_buffer_string(&worker->path);
    }
    pthread_mutex_unlock(&worker->queue->lock);
    return has_one;
}

static void *work(void *context) {
    run_worker *worker = context;
    while (take_input(worker)) {
        job_run(&worker->job);
        worker->result.found += worker->job.found;
        worker->result.missed_input |= worker->job.outcome == JOB_INPUT_FAILED;
        worker->result.failed |= worker->job.outcome == JOB_RUN_FAILED;
    }
    return NULL;
}

static run_result run_workers(run_worker *workers, size_t count) {
    /* If the system grants fewer threads, those do all the work. */
    size_t started = 1;
    while (started < count &&
           pthread_create(&workers[started].thread, NULL, work, &workers[started]) == 0)
        started++;
    work(&workers[0]);
    run_result total = {0};
    for (size_t i = 0; i < started; i++) {
        if (i > 0)
            pthread_join(workers[i].thread, NULL);
        total.found += workers[i].result.found;
        total.missed_input |= workers[i].result.missed_input;
        total.failed |= workers[i].result.failed;
        job_close(&workers[i].job);
        byte_buffer_free(&workers[i].path);
    }
    return total;
}

run_result run_inputs(const run_plan *plan, const run_arguments *arguments) {
    size_t count = choose_thread_count(arguments);
    run_worker *workers = calloc(count, sizeof *workers);
    output_order *order = workers != NULL ? output_order_new() : NULL;
    if (order == NULL) {
        free(workers);
        complain("out of memory");
        return (run_result){.failed = true};
    }
    input_queue queue = {.lock = PTHREAD_MUTEX_INITIALIZER};
    walk_init(&queue.walk, &arguments->operands);
    for (size_t i = 0; i < count; i++) {
        workers[i].queue = &queue;
        job_init(&workers[i].job, plan, order);
    }
    progress_set_activity("Scanning");
    run_result result = run_workers(workers, count);
    progress_set_activity(NULL);
    result.failed |= output_order_has_failed(order);
    walk_close(&queue.walk);
    output_order_free(order);
    free(workers);
    return result;
}
