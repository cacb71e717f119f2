#include "remote/load/run.h"

#include "common/clock.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <sys/prctl.h>

typedef struct worker {
    pthread_t thread;
    load_session **sessions;
    struct pollfd *polls;
    size_t count;
    double start;
    load_tally tally;
} worker;

static bool wait_for_sessions(worker *self) {
    double now = seconds_now(), until = now + 1;
    bool active = false;
    for (size_t index = 0; index < self->count; index++)
        active |= load_session_wait(self->sessions[index], &self->polls[index], &until);
    const struct timespec patience = clock_timespec((nanoseconds)ceil(fmax(until - now, 0) * 1e9));
    if (active)
        ppoll(self->polls, self->count, &patience, NULL);
    return active;
}

static void *work(void *context) {
    worker *self = context;
    /* By default the kernel wakes a thread up to 50 microseconds late, which would be latency. */
    prctl(PR_SET_TIMERSLACK, 1L);
    for (size_t index = 0; index < self->count; index++)
        load_session_start(self->sessions[index], &self->tally, self->start);
    while (wait_for_sessions(self))
        for (size_t index = 0; index < self->count; index++)
            load_session_advance(self->sessions[index], self->polls[index].revents);
    return NULL;
}

bool load_run(const load_plan *plan, load_session **sessions, load_tally *total, failure *why) {
    worker *workers = calloc(plan->threads, sizeof *workers);
    struct pollfd *polls = calloc(plan->connections, sizeof *polls);
    double start = seconds_now();
    size_t started = 0;
    for (; workers && polls && started < plan->threads; started++) {
        worker *self = &workers[started];
        size_t first = plan->connections * started / plan->threads;
        self->count = plan->connections * (started + 1) / plan->threads - first;
        self->sessions = sessions + first;
        self->polls = polls + first;
        self->start = start;
        if (pthread_create(&self->thread, NULL, work, self) != 0)
            break;
    }
    for (size_t index = 0; index < started; index++) {
        pthread_join(workers[index].thread, NULL);
        load_tally_merge(total, &workers[index].tally);
    }
    free(polls);
    free(workers);
    return started == plan->threads || fail_because(why, "cannot start thread %zu", started + 1);
}
