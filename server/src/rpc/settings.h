/* What a gRPC server is made from. */
#ifndef SERVER_RPC_SETTINGS_H
#define SERVER_RPC_SETTINGS_H

#include "config/config.h"
#include "host/placement.h"
#include "rpc/rpc.h"

typedef struct rpc_service {
    const rpc_method *methods; /* NULL ends a list of services */
    void *state;               /* what its handlers get */
    /* Optional: each worker calls it about ten times a second. */
    void (*tick)(void *state, size_t worker);
} rpc_service;

/* All that this points at must outlive the server. */
typedef struct rpc_settings {
    const limits *limits;
    const placement *placement;
    size_t background_threads;
    tokens *tokens; /* NULL makes every caller an admin */
} rpc_settings;

typedef struct rpc_server rpc_server;

#endif
