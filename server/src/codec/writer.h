/* Writes protobuf's wire format. Field numbers are below 16, so a tag is one byte. */
#ifndef SERVER_CODEC_WRITER_H
#define SERVER_CODEC_WRITER_H

#include "codec/wire_type.h"

#include <common/buffer.h>
#include <protobuf-c/protobuf-c.h>

enum {
    MAX_NUMBER_FIELD_BYTES = 1 + MAX_VARINT_BYTES,
    LONG_FIELD_HEADER_BYTES = 6
};

static inline size_t varint_size(uint64_t value) {
    return (size_t)(70 - __builtin_clzll(value | 1)) / 7;
}

static inline size_t number_field_size(uint64_t value) {
    return value ? 1 + varint_size(value) : 0;
}

static inline size_t bytes_field_size(size_t size) {
    return 1 + varint_size(size) + size;
}

/* ---- Into memory that has room; each returns the end of what it wrote ---- */

static inline char *put_tagged(char *out, unsigned number, wire_type type, uint64_t value) {
    *out++ = (char)(number << WIRE_TYPE_BITS | type);
    for (; value >= 0x80; value >>= 7)
        *out++ = (char)(value | 0x80);
    *out++ = (char)value;
    return out;
}

/* Like put_bytes, it leaves out the default value. */
static inline char *put_number(char *out, unsigned number, uint64_t value) {
    return value ? put_tagged(out, number, WIRE_VARINT, value) : out;
}

static inline char *put_bytes(char *out, unsigned number, const void *data, size_t size) {
    return size ? mempcpy(put_tagged(out, number, WIRE_BYTES, size), data, size) : out;
}

/* ---- Onto a buffer ---- */

static inline void write_number(byte_buffer *out, unsigned number, uint64_t value) {
    if (value && byte_buffer_reserve(out, MAX_NUMBER_FIELD_BYTES))
        out->size = (size_t)(put_number(out->data + out->size, number, value) - out->data);
}

void write_bytes(byte_buffer *out, unsigned number, const void *data, size_t size);

static inline void write_string(byte_buffer *out, unsigned number, const char *string) {
    write_bytes(out, number, string, strlen(string));
}

/* The message's own fields, or the message as one field. */
void write_fields(byte_buffer *out, const ProtobufCMessage *message);
void write_message(byte_buffer *out, unsigned number, const ProtobufCMessage *message);

/* A field whose size is known only at its end. Beginning returns a mark for ending. A short field
 * is moved if it passes 127 bytes; a long one has a padded size and is never moved. */
size_t begin_short_field(byte_buffer *out, unsigned number);
void end_short_field(byte_buffer *out, size_t mark);
size_t begin_long_field(byte_buffer *out, unsigned number);
void end_long_field(byte_buffer *out, size_t mark);

#endif
