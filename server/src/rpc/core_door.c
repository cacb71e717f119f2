/* What a handler's reads, writes and pauses come to in gRPC. A message stays where gRPC put it,
 * unless it is compressed. */
#include "rpc/core.h"

#include <grpc/byte_buffer.h>

#define ACCEPTED_ENCODINGS "identity,deflate,gzip"

static core_call *core_of(rpc_call *base) {
    return (core_call *)base;
}

static bool refuse_encoding(core_call *call) {
    call->trailer.key = grpc_slice_from_static_string("grpc-accept-encoding");
    call->trailer.value = grpc_slice_from_static_string(ACCEPTED_ENCODINGS);
    call->trailer_count = 1;
    return fail(&call->base.failure, UNIMPLEMENTED,
                "the message is compressed, but grpc-encoding is not deflate or gzip");
}

static bool lend_request(core_call *call, rope *message) {
    const grpc_slice_buffer *slices = &call->request->data.raw.slice_buffer;
    counter_add(&call->base.stats->received_bytes, slices->length);
    if (!call_check_size(&call->base, slices->length, "has"))
        return false;
    if (!byte_buffer_reserve(&call->pieces, slices->count * sizeof(piece)))
        return fail_memory(&call->base.failure);
    piece *pieces = (piece *)call->pieces.data;
    for (size_t index = 0; index < slices->count; index++)
        pieces[index] = (piece){GRPC_SLICE_START_PTR(slices->slices[index]),
                                GRPC_SLICE_LENGTH(slices->slices[index])};
    *message = rope_of(pieces, slices->length);
    if (call->request->data.raw.compression != GRPC_COMPRESS_NONE)
        return call_inflate(&call->base, message);
    switch (framing_last_flag(call->handle)) {
    case FRAMING_COMPRESSED:
        return refuse_encoding(call);
    case FRAMING_INVALID:
        return fail(&call->base.failure, INTERNAL,
                    "a message's compressed flag is neither 0 nor 1");
    default:
        return true;
    }
}

/* gRPC gives no message for three different ends: a proper one, a cancellation, and an end inside
 * a message. Half an upload must not pass for a list, nor half an input for a clean one. */
static void check_end(core_call *call, bool was_cut) {
    if (!call->headers_sent) {
        /* Sending fails after a cancellation. A stream that has sent before has nothing to store,
         * and its client takes no more replies. */
        call_send(call, EVENT_WRITE, false, NULL, 0);
        call_await(call, EVENT_WRITE);
    }
    if (was_cut)
        (void)fail(&call->base.failure, INTERNAL, "the requests end in the middle of a message");
}

static bool receive(core_call *call) {
    call_drop_request(call);
    if (!call_charge(&call->base))
        return false;
    grpc_op op = {.op = GRPC_OP_RECV_MESSAGE, .data.recv_message.recv_message = &call->request};
    framing_watch_begin(&call->framing, call->handle);
    call_start_batch(call, EVENT_READ, &op, 1);
    call_await(call, EVENT_READ);
    bool saw_bytes = framing_watch_end(&call->framing);
    if (rpc_ok(&call->base) && !call->request)
        check_end(call, saw_bytes);
    return rpc_ok(&call->base) && call->request;
}

static bool read_only_request(core_call *call, rope *message) {
    bool is_waiting = request_comes_first(call->base.method);
    if (call->has_read) {
        call_drop_request(call);
        if (!is_waiting && receive(call))
            (void)fail(&call->base.failure, UNIMPLEMENTED,
                       "this method takes one request message, but there are more");
        return false;
    }
    call->has_read = true;
    if (!is_waiting)
        receive(call);
    if (!call->request)
        return fail(&call->base.failure, INVALID_ARGUMENT, "the call has no whole request message");
    return rpc_ok(&call->base) && lend_request(call, message);
}

static bool read_request(rpc_call *base, rope *message) {
    core_call *call = core_of(base);
    if (base->method->kind & RPC_CLIENT_STREAM)
        return receive(call) && lend_request(call, message);
    return read_only_request(call, message);
}

static bool write_response(rpc_call *base) {
    if (!call_charge(base) || !call_await(core_of(base), EVENT_WRITE))
        return false;
    call_send(core_of(base), EVENT_WRITE, true, NULL, 0);
    return rpc_ok(base);
}

static void rest(rpc_call *base) {
    call_pause(core_of(base), CALL_RESTING);
}

static void yield(rpc_call *base) {
    call_pause(core_of(base), CALL_READY);
}

static void offload(rpc_call *base, pool_job *job) {
    core_of(base)->events[EVENT_OFFLOAD].pending = true;
    atomic_store(&core_of(base)->is_offloaded, true);
    pool_submit(base->shared->background, job);
    call_await(core_of(base), EVENT_OFFLOAD);
    (void)atomic_load(&core_of(base)->is_offloaded);
}

/* An empty batch completes at once: the only way in gRPC's C API to wake a queue. */
static void end_offload(rpc_call *base) {
    core_call *call = core_of(base);
    grpc_call *handle = call->handle;
    /* ThreadSanitizer cannot see into gRPC, so this tells it that the call is handed back. */
    atomic_store(&call->is_offloaded, false);
    grpc_call_start_batch(handle, NULL, 0, &call->events[EVENT_OFFLOAD], NULL);
}

const rpc_door core_door = {.read = read_request,
                            .write = write_response,
                            .rest = rest,
                            .yield = yield,
                            .offload = offload,
                            .end_offload = end_offload};
