#include "codec/reader.h"

#include <common/text.h>
#include <inttypes.h>

#define fail_malformed(why, ...) fail(why, INVALID_ARGUMENT, "malformed message: " __VA_ARGS__)

enum {
    MAX_GROUP_DEPTH = 100,  /* as in stock parsers */
    MAX_GROUP_FIELDS = 4096 /* since no other call runs while a group is skipped */
};

static inline bool read_varint(rope *input, uint64_t *value) {
    *value = 0;
    for (unsigned shift = 0; shift < 7 * MAX_VARINT_BYTES && input->size > 0; shift += 7) {
        uint8_t byte = *rope_take(input, 1).data;
        *value |= (uint64_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return true;
    }
    return false;
}

/* The start or the end of a group counts as an empty field here. */
static inline bool read_flat_field(rope *message, field *next, failure *why) {
    uint64_t tag;
    if (!read_varint(message, &tag) || tag > UINT32_MAX || tag >> WIRE_TYPE_BITS == 0)
        return fail_malformed(why, "a field's tag is not valid");
    next->number = (uint32_t)(tag >> WIRE_TYPE_BITS);
    next->type = (wire_type)(tag & ((1 << WIRE_TYPE_BITS) - 1));
    if (next->type == WIRE_GROUP || next->type == WIRE_GROUP_END)
        next->value = 0;
    else if (next->type == WIRE_FIXED32 || next->type == WIRE_FIXED64)
        next->value = next->type == WIRE_FIXED32 ? sizeof(uint32_t) : sizeof(uint64_t);
    else if (next->type != WIRE_VARINT && next->type != WIRE_BYTES)
        return fail_malformed(why, "field %" PRIu32 " has the wire type %d", next->number,
                              next->type);
    else if (!read_varint(message, &next->value))
        return fail_malformed(why, "field %" PRIu32 " has a broken varint", next->number);
    uint64_t size = next->type == WIRE_VARINT ? 0 : next->value;
    if (size > message->size)
        return fail_malformed(why, "field %" PRIu32 " has %" PRIu64 " bytes, but %zu are left",
                              next->number, size, message->size);
    next->bytes = rope_split(message, size);
    return true;
}

/* A group has no length: it runs up to an end tag with its own number, and may hold others. */
static bool read_group(rope *message, field *group, failure *why) {
    uint32_t open[MAX_GROUP_DEPTH] = {group->number};
    group->bytes = *message;
    for (size_t depth = 1, count = 0; depth > 0; count++) {
        field next;
        if (message->size == 0)
            return fail_malformed(why, "group %" PRIu32 " has no end", open[depth - 1]);
        if (!read_flat_field(message, &next, why))
            return false;
        if (count > MAX_GROUP_FIELDS || (next.type == WIRE_GROUP && depth == MAX_GROUP_DEPTH))
            return fail(why, RESOURCE_EXHAUSTED,
                        "group %" PRIu32 " has more than %d fields or %d levels, the limits",
                        group->number, MAX_GROUP_FIELDS, MAX_GROUP_DEPTH);
        if (next.type == WIRE_GROUP)
            open[depth++] = next.number;
        else if (next.type == WIRE_GROUP_END && open[--depth] != next.number)
            return fail_malformed(why, "group %" PRIu32 " ends as group %" PRIu32, open[depth],
                                  next.number);
    }
    group->bytes.size -= message->size;
    return true;
}

bool field_read(rope *message, field *next, failure *why) {
    if (!read_flat_field(message, next, why))
        return false;
    if (next->type == WIRE_GROUP_END)
        return fail_malformed(why, "group %" PRIu32 " ends, but has not begun", next->number);
    return next->type != WIRE_GROUP || read_group(message, next, why);
}

bool field_expect(const field *self, wire_type type, const char *name, failure *why) {
    return self->type == type ||
           fail_malformed(why, "%s has the wire type %d, not %d", name, self->type, type);
}

bool check_string(const void *data, size_t size, const char *name, failure *why) {
    size_t sound = strnlen(data, text_utf8_prefix(data, size));
    return sound == size ||
           fail(why, INVALID_ARGUMENT, "%s must be UTF-8 without NUL, but its byte %zu is 0x%02x",
                name, sound, ((const uint8_t *)data)[sound]);
}

bool field_copy_string(const field *self, const char *name, char *out, size_t capacity,
                       failure *why) {
    if (!field_expect(self, WIRE_BYTES, name, why))
        return false;
    if (self->bytes.size >= capacity)
        return fail(why, INVALID_ARGUMENT, "%s has %zu bytes, but the limit is %zu", name,
                    self->bytes.size, capacity - 1);
    rope_copy(self->bytes, out);
    out[self->bytes.size] = '\0';
    return check_string(out, self->bytes.size, name, why);
}
