/* Adds up the sizes of a run's inputs for the progress line, on a thread of its own. */
#ifndef COMMAND_RUN_MEASURE_H
#define COMMAND_RUN_MEASURE_H

#include <pthread.h>
#include <semaphore.h>

#include "input/walk.h"

typedef struct measurement {
    const string_list *operands;
    const walk_settings *walking;
    bool is_running;
    pthread_t thread;
    sem_t stop_signal;
} measurement;

/* Does nothing unless progress may be shown. */
void measurement_start(measurement *self, const string_list *operands,
                       const walk_settings *walking);
void measurement_stop(measurement *self);

#endif
