/* protobuf-c messages in and out of gRPC's byte buffers. */
#ifndef WIRE_BUFFERS_H
#define WIRE_BUFFERS_H

#include <grpc/byte_buffer.h>
#include <protobuf-c/protobuf-c.h>

#define WIRE_MATCHER_PATH(method) "/trawl.v1.Matcher/" method
#define WIRE_HEALTH_PATH(method) "/grpc.health.v1.Health/" method

/* The metadata entry that carries a token, and what its value starts with. */
#define WIRE_TOKEN_KEY "authorization"
#define WIRE_TOKEN_PREFIX "Bearer "

/* The largest message that a stock client accepts. */
#define WIRE_STOCK_MESSAGE_BYTES ((size_t)4 << 20)

/* A buffer of one slice, whose reference it takes over. */
grpc_byte_buffer *wire_wrap(grpc_slice slice);

/* Destroy the result with grpc_byte_buffer_destroy. */
grpc_byte_buffer *wire_pack(const ProtobufCMessage *message);

/* NULL if the buffer is NULL, compressed or malformed. Free the result with wire_free. */
void *wire_unpack(const ProtobufCMessageDescriptor *type, grpc_byte_buffer *buffer);
void wire_free(void *message);

/* Such as "NOT_FOUND". */
const char *wire_status_name(int code);

#endif
