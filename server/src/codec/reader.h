/* Reads protobuf's wire format from a rope, without copying. */
#ifndef SERVER_CODEC_READER_H
#define SERVER_CODEC_READER_H

#include "base/failure.h"
#include "base/rope.h"
#include "codec/wire_type.h"

typedef struct field {
    uint32_t number;
    wire_type type;
    uint64_t value; /* of a varint */
    rope bytes;     /* of any other type */
} field;

/* Takes the next field of a message that is not empty. */
bool field_read(rope *message, field *next, failure *why);

/* Fails unless the field, called `name` in its message, has the type. */
bool field_expect(const field *self, wire_type type, const char *name, failure *why);

/* Copies a string field and ends it with NUL. It must be UTF-8 without NUL. */
bool field_copy_string(const field *self, const char *name, char *out, size_t capacity,
                       failure *why);

bool check_string(const void *data, size_t size, const char *name, failure *why);

#endif
