/* The half of rpc.h that receives. A message stays where gRPC put it, unless it is compressed. */
#include "rpc/internal.h"

#include <grpc/byte_buffer.h>
#include <inttypes.h>

#define ZLIB_CONST
#include <zlib.h>

enum {
    INFLATE_STEP_BYTES = 64 << 10,
    INFLATE_WORK_PER_BYTE = 4,
    GZIP_OR_ZLIB_WINDOW = MAX_WBITS + 32
};

static bool check_size(rpc_call *call, size_t size, const char *measure) {
    uint64_t limit = call_limits(call)->message_bytes;
    return size <= limit || fail(&call->failure, RESOURCE_EXHAUSTED,
                                 "the message %s %zu bytes, but the limit is %" PRIu64
                                 " (--max-message-bytes); send it in parts, with a streaming call",
                                 measure, size, limit);
}

static bool inflate_all(rpc_call *call, z_stream *stream, rope input) {
    byte_buffer *out = &call->inflated;
    for (int status = Z_OK; status != Z_STREAM_END || stream->avail_in > 0 || input.size > 0;) {
        if (status == Z_STREAM_END)
            inflateReset(stream); /* gzip allows one member after another */
        if (stream->avail_in == 0) {
            piece next = rope_take(&input, INFLATE_STEP_BYTES);
            stream->next_in = next.data;
            stream->avail_in = (uInt)next.size;
        }
        if (!byte_buffer_reserve(out, INFLATE_STEP_BYTES))
            return fail_memory(&call->failure);
        uInt offered = stream->avail_in;
        stream->next_out = (Bytef *)out->data + out->size;
        stream->avail_out = INFLATE_STEP_BYTES;
        status = inflate(stream, Z_NO_FLUSH);
        if (status != Z_OK && status != Z_STREAM_END)
            return fail(&call->failure, INVALID_ARGUMENT, "the compressed message is damaged: %s",
                        stream->msg ? stream->msg : "it is cut short");
        size_t made = INFLATE_STEP_BYTES - stream->avail_out;
        out->size += made;
        if (!check_size(call, out->size, "inflates to at least") ||
            !rpc_pace(call, (made + offered - stream->avail_in) * INFLATE_WORK_PER_BYTE))
            return false;
    }
    return true;
}

/* gRPC's own decompression has no limit on what it produces. */
static bool inflate_message(rpc_call *call, rope *message) {
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_OR_ZLIB_WINDOW) != Z_OK)
        return fail_memory(&call->failure);
    bool inflated = inflate_all(call, &stream, *message);
    inflateEnd(&stream);
    *message = rope_of_bytes(call->inflated.data, call->inflated.size);
    return inflated;
}

static bool lend_request(rpc_call *call, rope *message) {
    const grpc_slice_buffer *slices = &call->request->data.raw.slice_buffer;
    counter_add(&call_stats(call)->received_bytes, slices->length);
    if (!check_size(call, slices->length, "has"))
        return false;
    if (!byte_buffer_reserve(&call->pieces, slices->count * sizeof(piece)))
        return fail_memory(&call->failure);
    piece *pieces = (piece *)call->pieces.data;
    for (size_t index = 0; index < slices->count; index++)
        pieces[index] = (piece){GRPC_SLICE_START_PTR(slices->slices[index]),
                                GRPC_SLICE_LENGTH(slices->slices[index])};
    *message = rope_of(pieces, slices->length);
    return call->request->data.raw.compression == GRPC_COMPRESS_NONE ||
           inflate_message(call, message);
}

static bool receive(rpc_call *call) {
    call_drop_request(call);
    if (!call_charge(call))
        return false;
    grpc_op op = {.op = GRPC_OP_RECV_MESSAGE, .data.recv_message.recv_message = &call->request};
    call_start_batch(call, EVENT_READ, &op, 1);
    if (call_await(call, EVENT_READ) && !call->request && !call->headers_sent) {
        /* A cancellation looks like the end of the requests, and half an upload must not pass for
         * a list. Sending tells them apart: it fails after a cancellation. */
        call_send(call, EVENT_WRITE, false, NULL, 0);
        call_await(call, EVENT_WRITE);
    }
    return rpc_ok(call) && call->request;
}

bool rpc_read(rpc_call *call, rope *message) {
    if (call->route->method->kind & RPC_CLIENT_STREAM)
        return receive(call) && lend_request(call, message);
    if (call->has_read) {
        call_drop_request(call);
        return false;
    }
    call->has_read = true;
    if (!request_comes_first(call->route->method) && !receive(call) && !rpc_ok(call))
        return false;
    if (!call->request)
        return fail(&call->failure, INVALID_ARGUMENT, "the call has no request message");
    return lend_request(call, message);
}
