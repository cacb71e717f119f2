#include "codec/unpack.h"

#include "codec/reader.h"
#include "codec/writer.h"

#include <stdlib.h>

typedef struct survey {
    size_t field_count;
    bool has_groups;
} survey;

static bool is_packed_list(const ProtobufCFieldDescriptor *known, const field *next) {
    return known->label == PROTOBUF_C_LABEL_REPEATED && known->type == PROTOBUF_C_TYPE_ENUM &&
           next->type == WIRE_BYTES;
}

/* `message` lies in one piece. No request type contains itself, so the recursion is shallow. */
static bool check(const ProtobufCMessageDescriptor *type, rope message, survey *seen,
                  failure *why) {
    while (message.size > 0) {
        field next;
        if (!field_read(&message, &next, why))
            return false;
        const ProtobufCFieldDescriptor *known =
            protobuf_c_message_descriptor_get_field(type, next.number);
        bool packed = known && is_packed_list(known, &next);
        seen->field_count += packed ? 1 + next.bytes.size : 1;
        seen->has_groups |= next.type == WIRE_GROUP;
        if (seen->field_count > MAX_UNPACKED_FIELDS)
            return fail(why, RESOURCE_EXHAUSTED, "the %s has more than %d fields, the limit",
                        type->short_name, MAX_UNPACKED_FIELDS);
        if (!known || packed)
            continue;
        bool string = known->type == PROTOBUF_C_TYPE_STRING;
        bool nested = known->type == PROTOBUF_C_TYPE_MESSAGE;
        bool sized = string || nested || known->type == PROTOBUF_C_TYPE_BYTES;
        if (!field_expect(&next, sized ? WIRE_BYTES : WIRE_VARINT, known->name, why) ||
            (string && !check_string(next.bytes.head.data, next.bytes.size, known->name, why)) ||
            (nested && !check(known->descriptor, next.bytes, seen, why)))
            return false;
    }
    return true;
}

/* protobuf-c refuses an unknown group, where the format says to skip it. `message` has passed the
 * check. */
static void copy_without_groups(const ProtobufCMessageDescriptor *type, rope message,
                                byte_buffer *out, failure *why) {
    while (message.size > 0) {
        rope before = message;
        field next;
        if (!field_read(&message, &next, why))
            return;
        const ProtobufCFieldDescriptor *known =
            protobuf_c_message_descriptor_get_field(type, next.number);
        if (known && known->type == PROTOBUF_C_TYPE_MESSAGE) {
            size_t mark = begin_short_field(out, next.number);
            copy_without_groups(known->descriptor, next.bytes, out, why);
            end_short_field(out, mark);
        } else if (next.type != WIRE_GROUP) {
            byte_buffer_append(out, before.head.data, before.size - message.size);
        }
    }
}

static void *unpack_whole(const ProtobufCMessageDescriptor *type, const uint8_t *data, size_t size,
                          failure *why) {
    survey seen = {0};
    if (!check(type, rope_of_bytes(data, size), &seen, why))
        return NULL;
    byte_buffer copy = {0};
    if (seen.has_groups) {
        copy_without_groups(type, rope_of_bytes(data, size), &copy, why);
        data = (const uint8_t *)byte_buffer_string(&copy);
        size = copy.size;
    }
    void *message = copy.failed ? NULL : protobuf_c_message_unpack(type, NULL, size, data);
    if (copy.failed)
        (void)fail_memory(why);
    else if (!message)
        (void)fail(why, INVALID_ARGUMENT, "malformed message: it is no %s", type->short_name);
    byte_buffer_free(&copy);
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
