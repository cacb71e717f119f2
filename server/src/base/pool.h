/* Threads of low priority for work that takes long or blocks: compiling, and writing to disk. */
#ifndef SERVER_BASE_POOL_H
#define SERVER_BASE_POOL_H

#include <stddef.h>
#include <sys/queue.h>

typedef struct pool_job {
    void (*run)(void *argument);
    void *argument;
    STAILQ_ENTRY(pool_job) link;
} pool_job;

typedef struct pool pool;

/* NULL if the threads cannot be started. */
pool *pool_new(size_t threads);

/* Finishes the jobs first. */
void pool_free(pool *self);

/* Jobs start in order. The pool does not touch a job once it has started. */
void pool_submit(pool *self, pool_job *job);

/* Names the calling thread, and makes it give way to the workers. */
void pool_enter_background(const char *name);

#endif
