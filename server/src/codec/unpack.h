/* Small messages go through protobuf-c, after the checks that it lacks. */
#ifndef SERVER_CODEC_UNPACK_H
#define SERVER_CODEC_UNPACK_H

#include "base/failure.h"
#include "base/rope.h"

#include <protobuf-c/protobuf-c.h>

enum {
    SMALL_MESSAGE_BYTES = 1 << 20,
    MAX_UNPACKED_FIELDS = 1 << 14 /* protobuf-c spends tens of bytes on each */
};

/* Refuses more than `max_bytes`, too many fields, and strings that are not UTF-8 without NUL.
 * NULL on failure; free the result with wire_free. */
void *unpack_checked(const ProtobufCMessageDescriptor *type, rope message, size_t max_bytes,
                     failure *why);

#endif
