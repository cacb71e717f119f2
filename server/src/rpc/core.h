/* The gRPC door, which drives gRPC's core library. A worker and its calls belong to one thread. */
#ifndef SERVER_RPC_CORE_H
#define SERVER_RPC_CORE_H

#include "base/fiber.h"
#include "rpc/door.h"
#include "rpc/settings.h"
#include "shims/framing.h"

#include <pthread.h>
#include <wire/grpc_api.h>

enum {
    MAX_PORTS = 2,
    MAX_ROUTES = 32,
    SPARE_FIBERS = 32
};

/* A method on one port. */
typedef struct route {
    const rpc_method *method;
    void *service;
    grpc_server *port;
    void *registration; /* NULL for the route that takes all unknown methods */
    size_t stats_index; /* of the first route with this method */
} route;

/* The batches that a call can have under way, one of each kind at a time. */
typedef enum event_kind {
    EVENT_ACCEPT,
    EVENT_READ,
    EVENT_WRITE,
    EVENT_CLOSE, /* ends when the call does, and so tells of a cancellation */
    EVENT_OFFLOAD,
    EVENT_FINISH,
    EVENT_KINDS
} event_kind;

typedef struct core_call core_call;

/* Its address is the batch's tag. */
typedef struct event {
    core_call *call;
    bool pending;
} event;

typedef enum call_state {
    CALL_RUNNING,
    CALL_READY,   /* for another turn */
    CALL_WAITING, /* for the event `awaited` */
    CALL_RESTING, /* until the next tick */
    CALL_FINISHED /* the handler has returned */
} call_state;

typedef struct worker worker;

struct core_call {
    rpc_call base;
    worker *worker;
    const route *route;
    grpc_call *handle;
    grpc_call_details details;
    grpc_metadata_array metadata;
    event events[EVENT_KINDS];
    call_state state;
    event_kind awaited;
    fiber *fiber;
    LIST_ENTRY(core_call) link; /* among the worker's calls, or its spare ones */
    TAILQ_ENTRY(core_call) ready_link;

    bool has_read;
    bool headers_sent;
    bool watching_close;
    int cancelled;
    atomic_bool is_offloaded;
    nanoseconds waiting_since;

    grpc_byte_buffer *request;
    framing_watch framing;
    grpc_metadata trailer; /* goes with the status */
    size_t trailer_count;  /* 0 or 1 */
    grpc_byte_buffer *sending;
    grpc_slice status_text;

    byte_buffer pieces; /* last, since it is not cleared when the struct is used again */
};

struct worker {
    rpc_server *server;
    size_t index;
    pthread_t thread;
    grpc_completion_queue *queue;
    LIST_HEAD(, core_call) calls;
    LIST_HEAD(, core_call) spare_calls;
    size_t spare_call_count;
    TAILQ_HEAD(, core_call) ready;
    fiber *spare_fibers[SPARE_FIBERS];
    size_t spare_fiber_count;
    /* gRPC never completes an accept that is posted while its port shuts down. */
    pthread_mutex_t posting;
    bool ports_closed;
    size_t posted_accepts;
    size_t due_accepts[MAX_ROUTES];
    nanoseconds now; /* when the current event or turn began */
    bool in_burst;   /* it will flush the replies that are corked, and soon */
    rpc_stats stats[MAX_ROUTES];
};

struct rpc_server {
    rpc_settings settings;
    grpc_server *ports[MAX_PORTS];
    size_t port_count;
    const rpc_service *services; /* of the first port */
    route routes[MAX_ROUTES];
    size_t route_count;
    worker *workers;
    size_t running_workers;
    rpc_shared shared;
    grpc_completion_queue *shutdown_queue; /* NULL until the drain */
    bool started;
};

/* Whether gRPC hands a call over only once its request is in, which saves a step. A change is taken
 * at once, so that a drain knows of it and a wrong token is refused before a large list is read. */
static inline bool request_comes_first(const rpc_method *method) {
    return !(method->kind & RPC_CLIENT_STREAM) && method->role != ROLE_ADMIN;
}

/* ---- worker.c ---- */

/* The body of a worker's thread. It returns when the ports have shut down and its calls have ended.
 */
void *worker_run(void *argument);

/* ---- call.c: the worker's side of a call ---- */

/* Runs a call that has just been accepted. */
void call_begin(core_call *call);

/* Runs the handler until it pauses or returns. */
void call_resume(core_call *call);

void call_on_event(core_call *call, event_kind kind, bool succeeded);

/* Wakes a resting call, and ends one that is past its deadline or idle. */
void call_on_tick(core_call *call);

/* Whether the handler has returned and gRPC has finished with the call. */
bool call_is_over(const core_call *call);

/* Records a call that is over, and gives back all that it holds. */
void call_end(core_call *call);

/* ---- call.c: used on the call's fiber too ---- */

void call_start_batch(core_call *call, event_kind kind, const grpc_op *ops, size_t count);

/* Starts a batch with the headers if they are still due, the output if `with_output`, and `ops`. */
void call_send(core_call *call, event_kind kind, bool with_output, const grpc_op *ops,
               size_t count);

/* Returns to the worker until the state's condition is met. */
void call_pause(core_call *call, call_state state);

/* Pauses if a batch of this kind is under way. Returns rpc_ok. */
bool call_await(core_call *call, event_kind kind);

void call_drop_request(core_call *call);

/* ---- core_door.c ---- */

extern const rpc_door core_door;

#endif
