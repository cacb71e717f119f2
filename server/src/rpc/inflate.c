/* Decompresses a request within the limits and in turns; gRPC's own way has neither. */
#include "rpc/door.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    INFLATE_STEP_BYTES = 64 << 10,
    INFLATE_WORK_PER_BYTE = 4,
    GZIP_OR_ZLIB_WINDOW = MAX_WBITS + 32
};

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
        if (!call_check_size(call, out->size, "inflates to at least") ||
            !rpc_pace(call, (made + offered - stream->avail_in) * INFLATE_WORK_PER_BYTE))
            return false;
    }
    return true;
}

bool call_inflate(rpc_call *call, rope *message) {
    if (message->size == 0) /* some senders mark an empty message compressed, and leave it so */
        return true;
    z_stream stream = {0};
    if (inflateInit2(&stream, GZIP_OR_ZLIB_WINDOW) != Z_OK)
        return fail_memory(&call->failure);
    bool inflated = inflate_all(call, &stream, *message);
    inflateEnd(&stream);
    *message = rope_of_bytes(call->inflated.data, call->inflated.size);
    return inflated;
}
