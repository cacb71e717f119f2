#include "run/measure.h"

#include <unistd.h>

#include "base/progress.h"
#include "common/clock.h"

/* Most runs are over sooner, and never pay for a second walk. */
#define DELAY (500 * MILLISECOND)

static uint64_t size_of(const input_entry *input) {
    struct stat status;
    bool is_known =
        input->error == 0 && (input->is_standard ? fstat(STDIN_FILENO, &status)
                                                 : path_status(input->path, true, &status)) == 0;
    return is_known ? (uint64_t)status.st_size : 0;
}

static void *measure(void *context) {
    measurement *self = context;
    struct timespec start = clock_timespec(clock_now() + DELAY);
    if (sem_clockwait(&self->stop_signal, CLOCK_MONOTONIC, &start) == 0)
        return NULL;
    input_walk walk;
    walk_start(&walk, self->operands, self->walking);
    uint64_t total = 0;
    bool is_known = true;
    for (input_entry input; is_known && walk_next(&walk, &input);) {
        /* Nobody knows how much a pipe will bring. */
        is_known = (input.is_regular || input.error != 0) && sem_trywait(&self->stop_signal) != 0;
        total += size_of(&input);
    }
    walk_close(&walk);
    if (is_known)
        progress_set_total(total);
    return NULL;
}

void measurement_start(measurement *self, const string_list *operands,
                       const walk_settings *walking) {
    *self = (measurement){.operands = operands, .walking = walking};
    sem_init(&self->stop_signal, 0, 0);
    self->is_running =
        progress_is_running() && pthread_create(&self->thread, NULL, measure, self) == 0;
}

void measurement_stop(measurement *self) {
    if (self->is_running) {
        sem_post(&self->stop_signal);
        pthread_join(self->thread, NULL);
    }
    sem_destroy(&self->stop_signal);
}
