/* What lies beneath both doors, gRPC and HTTP: a call's role, its share of the limits, its turns
 * and its figures. A door embeds an rpc_call in its own struct, runs the handler on a fiber, and
 * supplies the few things that depend on its transport. */
#ifndef SERVER_RPC_DOOR_H
#define SERVER_RPC_DOOR_H

#include "base/budget.h"
#include "base/pool.h"
#include "config/config.h"
#include "rpc/rpc.h"
#include "rpc/stats.h"

/* How long a handler runs before other calls get their turn. */
#define TURN (500 * MICROSECOND)

/* One for the whole server, so that a limit counts the calls of both doors. */
typedef struct rpc_shared {
    const limits *limits;
    tokens *tokens; /* NULL makes every caller an admin */
    pool *background;
    _Atomic nanoseconds last_arrival; /* of a call, roughly; health aside */
    budget calls;
    budget streams;
    budget buffer_bytes;
} rpc_shared;

/* All but `end_offload` run on the call's fiber. A door with no streams has no `write` or `rest`.
 */
typedef struct rpc_door {
    bool (*read)(rpc_call *call, rope *message);    /* as rpc_read */
    bool (*write)(rpc_call *call);                  /* as rpc_write */
    void (*rest)(rpc_call *call);                   /* pauses until the next tick */
    void (*yield)(rpc_call *call);                  /* pauses until other calls have had a turn */
    void (*offload)(rpc_call *call, pool_job *job); /* submits it, and pauses until end_offload */
    void (*end_offload)(rpc_call *call); /* from the background thread, as its last act */
} rpc_door;

struct rpc_call {
    /* The door sets these. */
    const rpc_door *door;
    rpc_shared *shared;
    const rpc_method *method;
    rpc_stats *stats;
    size_t worker_index;
    nanoseconds started;
    nanoseconds deadline;  /* INT64_MAX for none */
    nanoseconds turn_ends; /* before each turn */
    size_t door_bytes;     /* in buffers of its own, which count against --max-buffer-memory */
    atomic_bool abandoned;

    role role;
    bool counts_as_call;
    bool counts_as_stream;
    size_t unpaced_work;
    size_t charged_bytes;
    byte_buffer inflated;

    /* These two come last, so that a door can use a struct again without clearing them. */
    byte_buffer output;
    failure failure;
};

/* Fails the call if its deadline has passed. Returns rpc_ok. */
bool call_check_deadline(rpc_call *call, nanoseconds now);

/* Checks the token and the limits on calls. `authorization` is NULL if the call has none. */
bool call_admit(rpc_call *call, const char *authorization, size_t size);

/* Brings the call's share of the buffer budget up to date, or fails it. Returns rpc_ok. */
bool call_charge(rpc_call *call);

/* Fails the call if `size` is past --max-message-bytes. `measure` completes "the message ... N
 * bytes". */
bool call_check_size(rpc_call *call, size_t size, const char *measure);

/* On the fiber: inflates a gzip or zlib message into `inflated`, and points `message` at that. */
bool call_inflate(rpc_call *call, rope *message);

/* Records a call that is over, and gives back its share of the limits. Frees no buffer. */
void call_leave(rpc_call *call, nanoseconds now);

#endif
