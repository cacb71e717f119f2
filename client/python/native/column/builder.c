#include "column/builder.h"

/* Turns bytes that are 0 or 1 into bits, in place. */
static bool pack_bits(byte_buffer *buffer) {
    if (!byte_buffer_reserve(buffer, 8))
        return false;
    memset(buffer->data + buffer->size, 0, 8);
    buffer->size = (buffer->size + 7) / 8;
    for (size_t i = 0; i < buffer->size; i++) {
        unsigned bits = 0;
        for (unsigned bit = 0; bit < 8; bit++)
            bits |= (unsigned)buffer->data[8 * i + bit] << bit;
        buffer->data[i] = (char)bits;
    }
    return true;
}

static void narrow_offsets(byte_buffer *offsets) {
    size_t count = offsets->size / sizeof(int64_t);
    for (size_t i = 0; i < count; i++) {
        int64_t wide;
        memcpy(&wide, offsets->data + i * sizeof wide, sizeof wide);
        int32_t narrow = (int32_t)wide;
        memcpy(offsets->data + i * sizeof narrow, &narrow, sizeof narrow);
    }
    offsets->size = count * sizeof(int32_t);
}

static void finish_offsets(column_builder *builder) {
    int64_t end = (int64_t)builder->values.size;
    byte_buffer_append(&builder->offsets, &end, sizeof end);
    if (end > INT32_MAX) {
        builder->type =
            column_holds_text(builder->type) ? COLUMN_LARGE_STRING : COLUMN_LARGE_BINARY;
    }
    if (builder->type == COLUMN_STRING || builder->type == COLUMN_BINARY)
        narrow_offsets(&builder->offsets);
}

bool column_builder_finish(column_builder *builder) {
    if (column_holds_strings(builder->type))
        finish_offsets(builder);
    /* Some readers want a buffer even where it is empty. */
    byte_buffer_reserve(&builder->values, 1);
    return !builder->validity.failed && !builder->offsets.failed && !builder->values.failed &&
           pack_bits(&builder->validity) &&
           (builder->type != COLUMN_BOOLEAN || pack_bits(&builder->values));
}

void column_builder_free(column_builder *builder) {
    byte_buffer_free(&builder->validity);
    byte_buffer_free(&builder->offsets);
    byte_buffer_free(&builder->values);
}
