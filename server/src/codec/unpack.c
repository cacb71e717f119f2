#include "codec/unpack.h"

#include "codec/reader.h"

#include <stdlib.h>

/* `message` lies in one piece. No request type contains itself, so the recursion is shallow. */
static bool check(const ProtobufCMessageDescriptor *type, rope message, size_t *count,
                  failure *why) {
    while (message.size > 0) {
        field next;
        if (!field_read(&message, &next, why))
            return false;
        if (++*count > MAX_UNPACKED_FIELDS)
            return fail(why, RESOURCE_EXHAUSTED, "the %s has more than %d fields, the limit",
                        type->short_name, MAX_UNPACKED_FIELDS);
        const ProtobufCFieldDescriptor *known =
            protobuf_c_message_descriptor_get_field(type, next.number);
        if (!known)
            continue;
        bool string = known->type == PROTOBUF_C_TYPE_STRING;
        bool nested = known->type == PROTOBUF_C_TYPE_MESSAGE;
        bool sized = string || nested || known->type == PROTOBUF_C_TYPE_BYTES;
        if (!field_expect(&next, sized ? WIRE_BYTES : WIRE_VARINT, known->name, why) ||
            (string && !check_string(next.bytes.head.data, next.bytes.size, known->name, why)) ||
            (nested && !check(known->descriptor, next.bytes, count, why)))
            return false;
    }
    return true;
}

static void *unpack_whole(const ProtobufCMessageDescriptor *type, const uint8_t *data, size_t size,
                          failure *why) {
    size_t count = 0;
    if (!check(type, rope_of_bytes(data, size), &count, why))
        return NULL;
    void *message = protobuf_c_message_unpack(type, NULL, size, data);
    if (!message)
        (void)fail(why, INVALID_ARGUMENT, "malformed message: it is no %s", type->short_name);
    return message;
}

void *unpack_checked(const ProtobufCMessageDescriptor *type, rope message, size_t max_bytes,
                     failure *why) {
    if (message.size > max_bytes) {
        (void)fail(why, RESOURCE_EXHAUSTED, "the %s has %zu bytes, but the limit is %zu",
                   type->short_name, message.size, max_bytes);
        return NULL;
    }
    piece first = rope_peek(&message);
    if (first.size == message.size)
        return unpack_whole(type, first.data, first.size, why);
    uint8_t *copy = malloc(message.size);
    if (!copy) {
        (void)fail_memory(why);
        return NULL;
    }
    rope_copy(message, copy);
    void *unpacked = unpack_whole(type, copy, message.size, why);
    free(copy);
    return unpacked;
}
