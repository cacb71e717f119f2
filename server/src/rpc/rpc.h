/* All that a handler knows of gRPC. A handler is straight-line code that runs on a fiber of one
 * worker. The functions below pause it while they wait, and the worker serves other calls. Those
 * that return bool return false once the call has failed or was cancelled; the handler then frees
 * what it holds and returns. */
#ifndef SERVER_RPC_RPC_H
#define SERVER_RPC_RPC_H

#include "access/tokens.h"
#include "base/failure.h"
#include "base/rope.h"

#include <common/buffer.h>

typedef struct rpc_call rpc_call;

/* The call ends with the status in rpc_failure. If that is OK, rpc_output is its last response;
 * a stream of responses sends no empty last one. */
typedef void rpc_handler(rpc_call *call, void *service);

typedef enum rpc_kind {
    RPC_UNARY = 0,
    RPC_CLIENT_STREAM = 1,
    RPC_SERVER_STREAM = 2,
    RPC_BOTH_STREAMS = RPC_CLIENT_STREAM | RPC_SERVER_STREAM
} rpc_kind;

typedef struct rpc_method {
    const char *path; /* NULL ends a table */
    rpc_kind kind;
    role role; /* the least that may call it. ROLE_NONE also exempts it from the limit on calls */
    rpc_handler *handle;
} rpc_method;

failure *rpc_failure(rpc_call *call);

static inline bool rpc_ok(rpc_call *call) {
    return rpc_failure(call)->code == FAILURE_NONE;
}

/* Fails the call unless the caller has the role. `action` completes "a scan token cannot ...". */
bool rpc_require(rpc_call *call, role needed, const char *action);

/* Whether the call came through a door that has streams, which a message may then suggest. */
bool rpc_has_streams(const rpc_call *call);

/* The worker that runs the call, counted from 0. */
size_t rpc_worker_index(const rpc_call *call);

/* The next request, valid until the next read. Also false, with rpc_ok, when the client has closed
 * its side. */
bool rpc_read(rpc_call *call, rope *message);

/* The response that is being built. */
byte_buffer *rpc_output(rpc_call *call);

/* Sends the output and empties it. Waits while the client has not taken the response before. */
bool rpc_write(rpc_call *call);

/* Reports work done, in units of about one scanned byte, and lets other calls run when this one's
 * turn is over. Cheap enough to call for each small piece of work. */
bool rpc_pace(rpc_call *call, size_t work);

/* Waits for about a tenth of a second. */
bool rpc_rest(rpc_call *call);

/* Runs `task` on a background thread, unless the call ends first, and waits for it. The task must
 * not use the call, except to ask rpc_abandoned; it reports a failure in `why`. */
typedef bool rpc_task(void *argument, failure *why);
bool rpc_offload(rpc_call *call, rpc_task *task, void *argument);

/* Whether nobody waits for the answer any more. */
bool rpc_abandoned(const rpc_call *call);

#endif
