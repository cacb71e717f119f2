/* The life of a call. A unary call that ends within its first turn, as nearly all do, costs one
 * batch after the accept: headers, response, status and close go together. */
#include "rpc/core.h"
#include "shims/cork.h"

#include <grpc/support/alloc.h>
#include <inttypes.h>
#include <stdlib.h>
#include <wire/buffers.h>

enum {
    COPIED_OUTPUT_BYTES = 8 << 10 /* up to here, copying is cheaper than a new buffer */
};

void call_start_batch(core_call *call, event_kind kind, const grpc_op *ops, size_t count) {
    grpc_call_error result =
        grpc_call_start_batch(call->handle, ops, count, &call->events[kind], NULL);
    call->events[kind].pending = result == GRPC_CALL_OK;
    if (result != GRPC_CALL_OK)
        (void)fail(&call->base.failure, INTERNAL, "gRPC refused: %s",
                   grpc_call_error_to_string(result));
}

static grpc_byte_buffer *take_output(core_call *call) {
    byte_buffer *output = &call->base.output;
    counter_add(&call->base.stats->sent_bytes, output->size);
    grpc_slice slice;
    if (output->capacity <= COPIED_OUTPUT_BYTES) {
        slice = grpc_slice_from_copied_buffer(output->data, output->size);
        output->size = 0;
    } else {
        slice = grpc_slice_new(output->data, output->size, free);
        call->base.door_bytes = output->size;
        *output = (byte_buffer){0};
    }
    return wire_wrap(slice);
}

void call_send(core_call *call, event_kind kind, bool with_output, const grpc_op *ops,
               size_t count) {
    grpc_op batch[4];
    size_t used = 0;
    if (!call->headers_sent)
        batch[used++] = (grpc_op){.op = GRPC_OP_SEND_INITIAL_METADATA};
    call->headers_sent = true;
    grpc_byte_buffer *message = with_output ? take_output(call) : NULL;
    if (message)
        batch[used++] =
            (grpc_op){.op = GRPC_OP_SEND_MESSAGE, .data.send_message.send_message = message};
    for (size_t index = 0; index < count; index++)
        batch[used++] = ops[index];
    call_start_batch(call, kind, batch, used);
    call->sending = message;
    call->waiting_since = call->worker->now;
}

static grpc_op close_op(core_call *call) {
    call->watching_close = true;
    return (grpc_op){.op = GRPC_OP_RECV_CLOSE_ON_SERVER,
                     .data.recv_close_on_server.cancelled = &call->cancelled};
}

static void finish(core_call *call) {
    call_drop_request(call);
    bool streams = call->route->method->kind & RPC_SERVER_STREAM;
    bool with_output = call_charge(&call->base) && (!streams || call->base.output.size > 0);
    if (!rpc_ok(&call->base))
        call->status_text = grpc_slice_from_copied_string(call->base.failure.message);
    grpc_op ops[2] = {{.op = GRPC_OP_SEND_STATUS_FROM_SERVER,
                       .data.send_status_from_server = {
                           .trailing_metadata_count = call->trailer_count,
                           .trailing_metadata = &call->trailer,
                           .status = call->base.failure.code,
                           .status_details = rpc_ok(&call->base) ? NULL : &call->status_text}}};
    size_t count = 1;
    if (!call->watching_close)
        ops[count++] = close_op(call);
    cork_writes(call->worker->in_burst);
    call_send(call, EVENT_FINISH, with_output, ops, count);
    cork_writes(false);
    call->state = CALL_FINISHED;
}

static void run_handler(void *argument) {
    core_call *call = argument;
    call->route->method->handle(&call->base, call->route->service);
    call_await(call, EVENT_WRITE);
}

static bool admit(core_call *call) {
    for (size_t index = 0; call->base.shared->tokens && index < call->metadata.count; index++) {
        const grpc_metadata *entry = &call->metadata.metadata[index];
        if (grpc_slice_str_cmp(entry->key, WIRE_TOKEN_KEY) == 0)
            return call_admit(&call->base, (const char *)GRPC_SLICE_START_PTR(entry->value),
                              GRPC_SLICE_LENGTH(entry->value));
    }
    return call_admit(&call->base, NULL, 0);
}

void call_begin(core_call *call) {
    worker *owner = call->worker;
    call->base.door = &core_door;
    call->base.shared = &owner->server->shared;
    call->base.method = call->route->method;
    call->base.stats = &owner->stats[call->route->stats_index];
    call->base.worker_index = owner->index;
    call->base.started = owner->now;
    call->base.deadline = INT64_MAX;
    gpr_timespec deadline = call->details.deadline;
    if (deadline.tv_sec < INT32_MAX) {
        gpr_timespec left = gpr_time_sub(deadline, gpr_now(deadline.clock_type));
        call->base.deadline = owner->now + left.tv_sec * SECOND + left.tv_nsec;
    }
    if (admit(call) && call_check_deadline(&call->base, owner->now))
        call->fiber = owner->spare_fiber_count > 0 ? owner->spare_fibers[--owner->spare_fiber_count]
                                                   : fiber_new();
    if (call->fiber) {
        fiber_assign(call->fiber, run_handler, call);
        call_resume(call);
    } else {
        (void)fail_memory(&call->base.failure); /* unless it was refused above */
        finish(call);
    }
}

void call_resume(core_call *call) {
    worker *owner = call->worker;
    call->state = CALL_RUNNING;
    call->base.turn_ends = owner->now + TURN;
    if (!fiber_resume(call->fiber))
        return;
    if (owner->spare_fiber_count < SPARE_FIBERS)
        owner->spare_fibers[owner->spare_fiber_count++] = call->fiber;
    else
        fiber_free(call->fiber);
    finish(call);
}

void call_pause(core_call *call, call_state state) {
    if (!call->watching_close) {
        grpc_op op = close_op(call);
        call_start_batch(call, EVENT_CLOSE, &op, 1);
    }
    call->state = state;
    if (state == CALL_READY)
        TAILQ_INSERT_TAIL(&call->worker->ready, call, ready_link);
    fiber_pause(call->fiber);
}

bool call_await(core_call *call, event_kind kind) {
    if (call->events[kind].pending) {
        call->awaited = kind;
        call->waiting_since = clock_now();
        call_pause(call, CALL_WAITING);
    }
    return rpc_ok(&call->base);
}

/* A client cancels a call at its deadline, which the header rounds up a little. */
static void note_cancellation(core_call *call) {
    atomic_store(&call->base.abandoned, true);
    if (call_check_deadline(&call->base, call->worker->now + 10 * MILLISECOND))
        (void)fail(&call->base.failure, CANCELLED, "the call was cancelled");
}

void call_on_event(core_call *call, event_kind kind, bool succeeded) {
    call->events[kind].pending = false;
    if (kind == EVENT_WRITE || kind == EVENT_FINISH) {
        grpc_byte_buffer_destroy(call->sending);
        call->sending = NULL;
        call->base.door_bytes = 0;
        if (call->base.charged_bytes > 0)
            call_charge(&call->base);
    }
    bool closed =
        kind == EVENT_CLOSE || (kind == EVENT_FINISH && !call->events[EVENT_CLOSE].pending);
    if (closed ? call->cancelled : !succeeded && kind != EVENT_FINISH)
        note_cancellation(call);
    if (call->state == CALL_WAITING && call->awaited == kind)
        call_resume(call);
}

static bool waits_for_client(const core_call *call) {
    return call->state == CALL_FINISHED ||
           (call->state == CALL_WAITING && call->awaited != EVENT_OFFLOAD);
}

/* Fails the call if it has waited too long for its client. Returns whether it has not. */
static bool check_idle_time(core_call *call) {
    nanoseconds limit = call->base.shared->limits->idle_time;
    if (!waits_for_client(call) || call->worker->now - call->waiting_since <= limit)
        return true;
    bool reading = call->state == CALL_WAITING && call->awaited == EVENT_READ;
    return fail(&call->base.failure, RESOURCE_EXHAUSTED,
                "the client has %s for %g s, which is the limit (--idle-timeout)",
                reading ? "sent no whole message" : "not read its response", clock_seconds(limit));
}

void call_on_tick(core_call *call) {
    bool overdue = call->worker->now >= call->base.deadline;
    if (!rpc_abandoned(&call->base) && (overdue || !check_idle_time(call))) {
        call_check_deadline(&call->base, call->worker->now);
        atomic_store(&call->base.abandoned, true);
        grpc_call_cancel_with_status(call->handle, call->base.failure.code,
                                     call->base.failure.message, NULL);
    }
    if (call->state == CALL_RESTING)
        call_resume(call);
}

void call_drop_request(core_call *call) {
    grpc_byte_buffer_destroy(call->request);
    call->request = NULL;
    if (call->base.inflated.data)
        byte_buffer_free(&call->base.inflated);
}

bool call_is_over(const core_call *call) {
    return call->state == CALL_FINISHED && !call->events[EVENT_FINISH].pending &&
           !call->events[EVENT_CLOSE].pending;
}

static void log_call(const core_call *call, nanoseconds duration) {
    char *peer = grpc_call_get_peer(call->handle);
    log_debug("call ended", LOG_TEXT("method", call->route->method->path),
              LOG_TEXT("code", wire_status_name(call->base.failure.code)),
              LOG_NUMBER("microseconds", duration / MICROSECOND), LOG_TEXT("peer", peer));
    gpr_free(peer);
}

static void empty(byte_buffer *buffer) {
    if (buffer->capacity > COPIED_OUTPUT_BYTES || buffer->failed)
        byte_buffer_free(buffer);
    buffer->size = 0;
}

void call_end(core_call *call) {
    if (log_enabled(LOG_DEBUG))
        log_call(call, call->worker->now - call->base.started);
    call_leave(&call->base, call->worker->now);
    empty(&call->base.output);
    empty(&call->pieces);
    grpc_slice_unref(call->status_text);
    grpc_call_unref(call->handle);
}
