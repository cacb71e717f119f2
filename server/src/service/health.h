/* The service grpc.health.v1.Health. It needs no token. */
#ifndef SERVER_SERVICE_HEALTH_H
#define SERVER_SERVICE_HEALTH_H

#include "base/budget.h"
#include "rpc/server.h"

/* Starts as {0}. */
typedef struct health {
    atomic_bool draining;
    budget watchers;
} health;

rpc_service health_service(health *self);

#endif
