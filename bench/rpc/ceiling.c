/* The ceiling for trawld: a gRPC core server, with gRPC's default settings, that answers Scan,
 * ScanBatch and ScanStream with an empty message and never looks at a request.
 *
 *   trawl-ceiling [WORKERS]     listens on a free loopback port until it is killed */
#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    METHOD_COUNT = 3,
    ACCEPTS_PER_METHOD = 64,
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
    if (self->state == ACCEPTING)
        post_accept(self->method, queue);
    if (!succeeded || self->state == FINISHING)
        release(self);
    else if (self->method->streams && (self->state == ACCEPTING || self->message))
        read_next(self);
    else
        finish(self);
}

static void *serve(void *queue) {
    for (size_t index = 0; index < (size_t)METHOD_COUNT * ACCEPTS_PER_METHOD; index++)
        post_accept(&methods[index % METHOD_COUNT], queue);
    for (;;) {
        grpc_event event =
            grpc_completion_queue_next(queue, gpr_inf_future(GPR_CLOCK_MONOTONIC), NULL);
        if (event.type != GRPC_OP_COMPLETE)
            return NULL;
        advance(event.tag, event.success, queue);
    }
}

int main(int argc, char **argv) {
    long workers = argc > 1 ? strtol(argv[1], NULL, 10) : 1;
    require(workers >= 1 && workers <= MAX_WORKERS, "run that many workers; 1 to 64 work");

    grpc_init();
    server = grpc_server_create(NULL, NULL);
    grpc_completion_queue *queues[MAX_WORKERS];
    for (long index = 0; index < workers; index++) {
        queues[index] = grpc_completion_queue_create_for_next(NULL);
        grpc_server_register_completion_queue(server, queues[index], NULL);
    }
    for (method *each = methods; each < methods + METHOD_COUNT; each++)
        each->handle = grpc_server_register_method(
            server, each->path, NULL,
            each->streams ? GRPC_SRM_PAYLOAD_NONE : GRPC_SRM_PAYLOAD_READ_INITIAL_BYTE_BUFFER, 0);
    int port = grpc_server_add_http2_port(server, "127.0.0.1:0",
                                          grpc_insecure_server_credentials_create());
    require(port, "listen on 127.0.0.1");
    grpc_server_start(server);
    printf("listening on 127.0.0.1:%d\n", port);
    require(fflush(stdout) == 0, "write to standard output");

    for (long index = 1; index < workers; index++) {
        pthread_t thread;
        require(pthread_create(&thread, NULL, serve, queues[index]) == 0, "start a worker");
    }
    serve(queues[0]);
    return 0;
}
