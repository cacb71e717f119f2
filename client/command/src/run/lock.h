/* For the locks that are taken once for each file. */
#ifndef COMMAND_RUN_LOCK_H
#define COMMAND_RUN_LOCK_H

#include <pthread.h>

#include "common/clock.h"

/* A small file takes some 15 microseconds, and so does listing a folder under the lock. To sleep
 * and be woken takes longer than either, so a thread first tries again for a moment. */
static inline void lock_eagerly(pthread_mutex_t *lock) {
    if (pthread_mutex_trylock(lock) == 0)
        return;
    for (nanoseconds end = clock_now() + 50 * MICROSECOND; clock_now() < end;)
        if (pthread_mutex_trylock(lock) == 0)
            return;
    pthread_mutex_lock(lock);
}

#endif
