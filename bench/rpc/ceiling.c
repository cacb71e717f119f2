/* The ceiling for trawld: a gRPC core server that answers Scan, ScanBatch and ScanStream with an
 * empty message and never looks at a request. It has all of trawld's tuning of the transport: the
 * same settings, heap, posted accepts and corked bursts of replies.
 *
 *   trawl-ceiling [WORKERS]     listens on a free loopback port until it is killed */
#include "rpc/transport.h"
#include "shims/cork.h"

#include <grpc/byte_buffer.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    METHOD_COUNT = 3,
    MAX_WORKERS = 64
};

typedef struct method {
    const char *path;
    bool streams;
    void *handle;
} method;

typedef enum call_state {
    ACCEPTING,
    READING,
    FINISHING
} call_state;

typedef struct call {
    const method *method;
    call_state state;
    grpc_call *handle;
    gpr_timespec deadline;
    grpc_metadata_array metadata;
    grpc_byte_buffer *message;
    int cancelled;
} call;

static method methods[METHOD_COUNT] = {{.path = "/trawl.v1.Matcher/Scan"},
                                       {.path = "/trawl.v1.Matcher/ScanBatch"},
                                       {.path = "/trawl.v1.Matcher/ScanStream", .streams = true}};
static grpc_server *server;
static size_t accepts_per_method;

static void require(bool condition, const char *activity) {
    if (!condition) {
        (void)fprintf(stderr, "trawl-ceiling: cannot %s\n", activity);
        _Exit(2);
    }
}

static void post_accept(const method *wanted, grpc_completion_queue *queue) {
    call *self = calloc(1, sizeof *self);
    require(self, "allocate a call");
    self->method = wanted;
    grpc_call_error result = grpc_server_request_registered_call(
        server, wanted->handle, &self->handle, &self->deadline, &self->metadata,
        wanted->streams ? NULL : &self->message, queue, queue, self);
    require(result == GRPC_CALL_OK, "accept a call");
}

static void start_batch(call *self, call_state state, const grpc_op *ops, size_t count) {
    grpc_call_error result = grpc_call_start_batch(self->handle, ops, count, self, NULL);
    require(result == GRPC_CALL_OK, "start a batch");
    self->state = state;
}

static void drop_message(call *self) {
    grpc_byte_buffer_destroy(self->message);
    self->message = NULL;
}

static void read_next(call *self) {
    drop_message(self);
    grpc_op op = {.op = GRPC_OP_RECV_MESSAGE, .data.recv_message.recv_message = &self->message};
    start_batch(self, READING, &op, 1);
}

static void finish(call *self) {
    drop_message(self);
    self->message = grpc_raw_byte_buffer_create(NULL, 0);
    const grpc_op ops[] = {
        {.op = GRPC_OP_SEND_INITIAL_METADATA},
        {.op = GRPC_OP_SEND_MESSAGE, .data.send_message.send_message = self->message},
        {.op = GRPC_OP_SEND_STATUS_FROM_SERVER},
        {.op = GRPC_OP_RECV_CLOSE_ON_SERVER,
         .data.recv_close_on_server.cancelled = &self->cancelled}};
    start_batch(self, FINISHING, ops, sizeof ops / sizeof *ops);
}

static void release(call *self) {
    drop_message(self);
    grpc_metadata_array_destroy(&self->metadata);
    if (self->handle)
        grpc_call_unref(self->handle);
    free(self);
}

static void advance(call *self, bool succeeded, grpc_completion_queue *queue) {
    const method *accepted = self->state == ACCEPTING ? self->method : NULL;
    if (!succeeded || self->state == FINISHING)
        release(self);
    else if (self->method->streams && (self->state == ACCEPTING || self->message))
        read_next(self);
    else
        finish(self);
    if (accepted)
        post_accept(accepted, queue);
}

static bool handle_event(grpc_completion_queue *queue, gpr_timespec deadline, bool corked) {
    grpc_event event = grpc_completion_queue_next(queue, deadline, NULL);
    if (event.type != GRPC_OP_COMPLETE)
        return false;
    cork_writes(corked);
    advance(event.tag, event.success, queue);
    cork_writes(false);
    return true;
}

/* Takes the events that are waiting. Returns false if more may be. */
static bool handle_burst(grpc_completion_queue *queue) {
    nanoseconds until = clock_now() + LONGEST_BURST;
    bool found = true;
    while (found && clock_now() < until)
        found = handle_event(queue, gpr_inf_past(GPR_CLOCK_MONOTONIC), true);
    cork_flush();
    return !found;
}

static void *serve(void *queue) {
    for (size_t index = 0; index < METHOD_COUNT * accepts_per_method; index++)
        post_accept(&methods[index % METHOD_COUNT], queue);
    while (!handle_burst(queue) || handle_event(queue, gpr_inf_future(GPR_CLOCK_MONOTONIC), false))
        continue;
    return NULL;
}

int main(int argc, char **argv) {
    long workers = argc > 1 ? strtol(argv[1], NULL, 10) : 1;
    require(workers >= 1 && workers <= MAX_WORKERS, "run that many workers; 1 to 64 work");

    accepts_per_method = workers == 1 ? ACCEPTS_ALONE : ACCEPTS_SHARED;

    config defaults;
    failure why = {0};
    require(config_parse(&defaults, 1, argv, &why), "read trawld's defaults");
    transport_tune_heap();
    transport_init();
    server = transport_new_port(&defaults.limits, defaults.limits.buffer_memory);
    grpc_completion_queue *queues[MAX_WORKERS];
    for (long index = 0; index < workers; index++) {
        queues[index] = grpc_completion_queue_create_for_next(NULL);
        grpc_server_register_completion_queue(server, queues[index], NULL);
    }
    for (method *each = methods; each < methods + METHOD_COUNT; each++)
        each->handle = grpc_server_register_method(
            server, each->path, NULL,
            each->streams ? GRPC_SRM_PAYLOAD_NONE : GRPC_SRM_PAYLOAD_READ_INITIAL_BYTE_BUFFER, 0);
    address where;
    require(address_parse(&where, "127.0.0.1:0", &why) &&
                transport_bind(server, &where, NULL, &why),
            "listen on 127.0.0.1");
    grpc_server_start(server);
    printf("listening on %s\n", address_show(&where).text);
    require(fflush(stdout) == 0, "write to standard output");

    for (long index = 1; index < workers; index++) {
        pthread_t thread;
        require(pthread_create(&thread, NULL, serve, queues[index]) == 0, "start a worker");
    }
    serve(queues[0]);
    return 0;
}
