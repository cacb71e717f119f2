/* Whole small messages, for the calls that are not about speed. */
#ifndef SERVER_SERVICE_MESSAGES_H
#define SERVER_SERVICE_MESSAGES_H

#include "rpc/rpc.h"
#include "sets/catalog.h"

#include <protobuf-c/protobuf-c.h>

/* The next request; NULL at the end or on failure. Free it with wire_free. */
void *read_small_request(rpc_call *call, const ProtobufCMessageDescriptor *type);

/* Writes a PatternSet as field 1, which is where every response has it. */
void write_set(byte_buffer *out, const set_view *view);

#endif
