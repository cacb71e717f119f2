#include "codec/writer.h"

enum {
    SHORT_FIELD_HEADER_BYTES = 2
};

void write_bytes(byte_buffer *out, unsigned number, const void *data, size_t size) {
    if (size > 0 && byte_buffer_reserve(out, bytes_field_size(size))) {
        put_bytes(out->data + out->size, number, data, size);
        out->size += bytes_field_size(size);
    }
}

void write_fields(byte_buffer *out, const ProtobufCMessage *message) {
    if (byte_buffer_reserve(out, protobuf_c_message_get_packed_size(message)))
        out->size += protobuf_c_message_pack(message, (uint8_t *)out->data + out->size);
}

void write_message(byte_buffer *out, unsigned number, const ProtobufCMessage *message) {
    size_t mark = begin_short_field(out, number);
    write_fields(out, message);
    end_short_field(out, mark);
}

static size_t begin_field(byte_buffer *out, unsigned number, size_t header_bytes) {
    char header[LONG_FIELD_HEADER_BYTES] = {0};
    put_tagged(header, number, WIRE_BYTES, 0);
    byte_buffer_append(out, header, header_bytes);
    return out->size;
}

size_t begin_short_field(byte_buffer *out, unsigned number) {
    return begin_field(out, number, SHORT_FIELD_HEADER_BYTES);
}

size_t begin_long_field(byte_buffer *out, unsigned number) {
    return begin_field(out, number, LONG_FIELD_HEADER_BYTES);
}

static void put_padded_varint(char *out, size_t width, size_t value) {
    for (; width > 1; width--, value >>= 7)
        *out++ = (char)(value | 0x80);
    *out = (char)value;
}

void end_short_field(byte_buffer *out, size_t mark) {
    size_t size = out->size - mark, width = varint_size(size);
    if (out->failed || !byte_buffer_reserve(out, width))
        return;
    if (width > 1)
        memmove(out->data + mark + width - 1, out->data + mark, size);
    put_padded_varint(out->data + mark - 1, width, size);
    out->size += width - 1;
}

void end_long_field(byte_buffer *out, size_t mark) {
    size_t width = LONG_FIELD_HEADER_BYTES - 1;
    if (!out->failed)
        put_padded_varint(out->data + mark - width, width, out->size - mark);
}
