/* The service grpc.health.v1.Health. It needs no token. */
#ifndef SERVER_SERVICE_HEALTH_H
#define SERVER_SERVICE_HEALTH_H

#include "base/budget.h"
#include "rpc/settings.h"

#include <pthread.h>
#include <sys/queue.h>

/* Starts as {0}. The server is SERVING while it is ready and not draining. */
typedef struct health {
    atomic_bool ready; /* every set has been loaded */
    atomic_bool draining;
    budget watchers; /* Watch calls in progress */

    const limits *bounds;
    pthread_mutex_t lock;
    TAILQ_HEAD(, watcher) queue; /* the watchers that have a place, oldest first */
    size_t queue_length;
} health;

rpc_service health_service(health *self, const limits *bounds);

static inline bool health_is_serving(const health *self) {
    return self->ready && !self->draining;
}

#endif
