/* A route is straight-line code on a fiber. Nearly all end within their first turn, inside the
 * callback that brought the last of the body. For the others, libmicrohttpd leaves the connection
 * alone until they do. */
#include "http/internal.h"

#include <errno.h>
#include <unistd.h>

static http_connection *connection_of(rpc_call *call) {
    return (http_connection *)call;
}

static bool read_message(rpc_call *call, rope *message) {
    http_request *request = request_of(call);
    bool has_one = request->has_unread;
    *message = request->unread;
    request->has_unread = false;
    return has_one;
}

static void yield(rpc_call *call) {
    http_connection *self = connection_of(call);
    TAILQ_INSERT_TAIL(&self->worker->ready, self, ready_link);
    fiber_pause(self->fiber);
}

static void offload(rpc_call *call, pool_job *job) {
    pool_submit(call->shared->background, job);
    fiber_pause(connection_of(call)->fiber);
}

static void end_offload(rpc_call *call) {
    http_connection *self = connection_of(call);
    http_worker_post(self->worker, (http_letter){.offloaded = self, .socket = -1});
}

const rpc_door http_call_door = {
    .read = read_message, .yield = yield, .offload = offload, .end_offload = end_offload};

/* A pipe takes so few bytes whole or not at all. */
void http_worker_post(const http_worker *self, http_letter letter) {
    while (write(self->mailbox[1], &letter, sizeof letter) < 0 && errno == EINTR)
        continue;
}

static void run_route(void *argument) {
    http_connection *self = argument;
    http_request *request = &self->request;
    request->body = piece_of_buffer(&request->received);
    if (self->is_compressed) {
        rope body = rope_of_bytes(request->body.data, request->body.size);
        if (!call_inflate(&request->call, &body))
            return;
        request->body = piece_of_buffer(&request->call.inflated);
    }
    request->call.method->handle(&request->call, self->worker->door->settings.service);
}

/* Returns whether the route has returned. */
static bool give_turn(http_connection *self) {
    http_worker *worker = self->worker;
    self->request.call.turn_ends = clock_now() + TURN;
    if (!fiber_resume(self->fiber))
        return false;
    if (worker->spare_fiber_count < HTTP_SPARE_FIBERS)
        worker->spare_fibers[worker->spare_fiber_count++] = self->fiber;
    else
        fiber_free(self->fiber);
    worker->running--;
    self->phase = PHASE_DONE;
    return true;
}

void turns_begin(http_connection *self) {
    http_worker *worker = self->worker;
    self->fiber = worker->spare_fiber_count > 0 ? worker->spare_fibers[--worker->spare_fiber_count]
                                                : fiber_new();
    if (!self->fiber) {
        (void)fail_memory(&self->request.call.failure);
        self->phase = PHASE_DONE;
        return;
    }
    fiber_assign(self->fiber, run_route, self);
    worker->running++;
    self->phase = PHASE_RUNNING;
    if (!give_turn(self))
        MHD_suspend_connection(self->request.connection);
}

void turns_continue(http_connection *self) {
    if (give_turn(self)) {
        MHD_resume_connection(self->request.connection);
        self->worker->has_resumed = true;
    }
}
