#ifndef SERVER_CODEC_WIRE_TYPE_H
#define SERVER_CODEC_WIRE_TYPE_H

/* The low bits of a field's tag. proto3 has no groups, so they only ever are unknown fields. */
typedef enum wire_type {
    WIRE_VARINT = 0,
    WIRE_FIXED64 = 1,
    WIRE_BYTES = 2,
    WIRE_GROUP = 3,
    WIRE_GROUP_END = 4,
    WIRE_FIXED32 = 5
} wire_type;

enum {
    WIRE_TYPE_BITS = 3,
    MAX_VARINT_BYTES = 10
};

#endif
