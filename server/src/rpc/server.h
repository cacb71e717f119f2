/* Serves methods on ports, from a fixed number of workers that each have a completion queue. */
#ifndef SERVER_RPC_SERVER_H
#define SERVER_RPC_SERVER_H

#include "access/tls.h"
#include "host/address.h"
#include "rpc/door.h"
#include "rpc/settings.h"
#include "rpc/stats.h"

/* NULL on failure. */
rpc_server *rpc_server_new(const rpc_settings *settings, failure *why);

/* Binds one of at most two ports, and fills in its number. `security` is NULL for plaintext.
 * gRPC gets `buffer_memory` bytes for its connections. */
bool rpc_server_listen(rpc_server *self, address *where, tls *security, size_t buffer_memory,
                       const rpc_service *services, failure *why);

bool rpc_server_start(rpc_server *self, failure *why);

/* Closes the ports and tells clients to go elsewhere. Calls in progress go on. */
void rpc_server_drain(rpc_server *self);

/* Cancels the calls that remain, and waits for their handlers. */
void rpc_server_free(rpc_server *self);

/* For another door, which must close before the server is freed. */
rpc_shared *rpc_server_shared(rpc_server *self);

typedef struct rpc_load {
    uint64_t calls; /* in progress, health aside */
    uint64_t streams;
    uint64_t buffer_bytes;
    nanoseconds last_arrival; /* of such a call */
} rpc_load;

rpc_load rpc_server_load(rpc_server *self);

/* Sums up the method number `index` and returns its path, or returns NULL past the last. */
const char *rpc_server_stats(const rpc_server *self, size_t index, rpc_stats *total);

#endif
