#include "wire/buffers.h"

#include <grpc/byte_buffer_reader.h>
#include <grpc/slice.h>

grpc_byte_buffer *wire_wrap(grpc_slice slice) {
    grpc_byte_buffer *buffer = grpc_raw_byte_buffer_create(&slice, 1);
    grpc_slice_unref(slice);
    return buffer;
}

grpc_byte_buffer *wire_pack(const ProtobufCMessage *message) {
    grpc_slice slice = grpc_slice_malloc(protobuf_c_message_get_packed_size(message));
    protobuf_c_message_pack(message, GRPC_SLICE_START_PTR(slice));
    return wire_wrap(slice);
}

static void *unpack_slice(const ProtobufCMessageDescriptor *type, const grpc_slice *slice) {
    return protobuf_c_message_unpack(type, NULL, GRPC_SLICE_LENGTH(*slice),
                                     GRPC_SLICE_START_PTR(*slice));
}

void *wire_unpack(const ProtobufCMessageDescriptor *type, grpc_byte_buffer *buffer) {
    if (!buffer || buffer->data.raw.compression != GRPC_COMPRESS_NONE)
        return NULL;
    if (buffer->data.raw.slice_buffer.count == 1)
        return unpack_slice(type, buffer->data.raw.slice_buffer.slices);

    grpc_byte_buffer_reader reader;
    if (!grpc_byte_buffer_reader_init(&reader, buffer))
        return NULL;
    grpc_slice whole = grpc_byte_buffer_reader_readall(&reader);
    grpc_byte_buffer_reader_destroy(&reader);
    void *message = unpack_slice(type, &whole);
    grpc_slice_unref(whole);
    return message;
}

void wire_free(void *message) {
    protobuf_c_message_free_unpacked(message, NULL);
}

const char *wire_status_name(int code) {
    static const char *const names[] = {"OK",
                                        "CANCELLED",
                                        "UNKNOWN",
                                        "INVALID_ARGUMENT",
                                        "DEADLINE_EXCEEDED",
                                        "NOT_FOUND",
                                        "ALREADY_EXISTS",
                                        "PERMISSION_DENIED",
                                        "RESOURCE_EXHAUSTED",
                                        "FAILED_PRECONDITION",
                                        "ABORTED",
                                        "OUT_OF_RANGE",
                                        "UNIMPLEMENTED",
                                        "INTERNAL",
                                        "UNAVAILABLE",
                                        "DATA_LOSS",
                                        "UNAUTHENTICATED"};
    return code >= 0 && (size_t)code < sizeof names / sizeof *names ? names[code] : "UNKNOWN";
}
