#include "base/pool.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

/* About a tenth of a busy worker's core: scans hardly notice, and a compile still ends. */
enum {
    BACKGROUND_NICENESS = 10
};

struct pool {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    STAILQ_HEAD(, pool_job) jobs;
    bool stopping;
    size_t thread_count;
    pthread_t threads[];
};

void pool_enter_background(const char *name) {
    pthread_setname_np(pthread_self(), name);
    id_t thread = (id_t)gettid(); /* on Linux, niceness belongs to a thread */
    setpriority(PRIO_PROCESS, thread, getpriority(PRIO_PROCESS, thread) + BACKGROUND_NICENESS);
}

static pool_job *next_job(pool *self) {
    pthread_mutex_lock(&self->lock);
    while (STAILQ_EMPTY(&self->jobs) && !self->stopping)
        pthread_cond_wait(&self->changed, &self->lock);
    pool_job *job = STAILQ_FIRST(&self->jobs);
    if (job)
        STAILQ_REMOVE_HEAD(&self->jobs, link);
    pthread_mutex_unlock(&self->lock);
    return job;
}

static void *run_jobs(void *self) {
    pool_enter_background("trawld-compile");
    for (pool_job *job; (job = next_job(self));)
        job->run(job->argument);
    return NULL;
}

pool *pool_new(size_t threads) {
    pool *self = calloc(1, sizeof *self + threads * sizeof *self->threads);
    if (!self)
        return NULL;
    pthread_mutex_init(&self->lock, NULL);
    pthread_cond_init(&self->changed, NULL);
    STAILQ_INIT(&self->jobs);
    for (; self->thread_count < threads; self->thread_count++) {
        if (pthread_create(&self->threads[self->thread_count], NULL, run_jobs, self) != 0) {
            pool_free(self);
            return NULL;
        }
    }
    return self;
}

void pool_free(pool *self) {
    if (!self)
        return;
    pthread_mutex_lock(&self->lock);
    self->stopping = true;
    pthread_cond_broadcast(&self->changed);
    pthread_mutex_unlock(&self->lock);
    for (size_t index = 0; index < self->thread_count; index++)
        pthread_join(self->threads[index], NULL);
    pthread_cond_destroy(&self->changed);
    pthread_mutex_destroy(&self->lock);
    free(self);
}

void pool_submit(pool *self, pool_job *job) {
    pthread_mutex_lock(&self->lock);
    STAILQ_INSERT_TAIL(&self->jobs, job, link);
    pthread_cond_signal(&self->changed);
    pthread_mutex_unlock(&self->lock);
}
