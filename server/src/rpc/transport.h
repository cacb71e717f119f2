/* How gRPC's core library is set up. The benchmark's ceiling is set up by the same functions. */
#ifndef SERVER_RPC_TRANSPORT_H
#define SERVER_RPC_TRANSPORT_H

#include "access/tls.h"
#include "config/config.h"
#include "host/address.h"

/* How long a worker takes events before it sends their replies and gives a long call its turn. */
#define LONGEST_BURST (500 * MICROSECOND)

/* The accepts that a worker keeps posted for each method. A connection's calls go to one worker
 * while it has an accept posted, and else to another. */
enum {
    ACCEPTS_ALONE = 16, /* gRPC searches a list of them all at each event */
    ACCEPTS_SHARED = 8
};

/* Has malloc keep the pages of large messages. Call it first. */
void transport_tune_heap(void);

/* In place of grpc_init. */
void transport_init(void);

/* gRPC gets `buffer_memory` bytes for the port's connections. */
grpc_server *transport_new_port(const limits *bounds, size_t buffer_memory);

/* Fills in the port's number. `security` is NULL for plaintext. */
bool transport_bind(grpc_server *port, address *where, tls *security, failure *why);

#endif
