/* Lays rows out as an Arrow array. It needs no GIL, and raises nothing. */
#ifndef PYTHON_COLUMN_BUILDER_H
#define PYTHON_COLUMN_BUILDER_H

#include "common/buffer.h"

/* Each is its own format in Arrow. */
typedef enum column_type {
    COLUMN_BOOLEAN = 'b',
    COLUMN_INT64 = 'l',
    COLUMN_STRING = 'u',
    COLUMN_BINARY = 'z',
    COLUMN_LARGE_STRING = 'U', /* the large ones have offsets of 64 bits */
    COLUMN_LARGE_BINARY = 'Z'
} column_type;

/* Starts with its type and zeros. Running out of memory shows in column_builder_finish. */
typedef struct column_builder {
    column_type type;
    size_t length;
    size_t null_count;
    byte_buffer validity; /* a byte for each row, until it is finished; likewise boolean values */
    byte_buffer offsets;  /* int64_t, until it is finished */
    byte_buffer values;
} column_builder;

static inline bool column_holds_strings(column_type type) {
    return type != COLUMN_BOOLEAN && type != COLUMN_INT64;
}

static inline bool column_holds_text(column_type type) {
    return type == COLUMN_STRING || type == COLUMN_LARGE_STRING;
}

static inline void column_builder_end_row(column_builder *builder, bool is_null) {
    byte_buffer_append_char(&builder->validity, (char)!is_null);
    builder->null_count += is_null;
    builder->length++;
}

/* To a boolean column, any number but 0 is true. */
static inline void column_builder_add_number(column_builder *builder, int64_t number,
                                             bool is_null) {
    if (builder->type == COLUMN_BOOLEAN)
        byte_buffer_append_char(&builder->values, (char)(number != 0));
    else
        byte_buffer_append(&builder->values, &number, sizeof number);
    column_builder_end_row(builder, is_null);
}

/* NULL `data` is a null. */
static inline void column_builder_add_string(column_builder *builder, const void *data,
                                             size_t size) {
    int64_t start = (int64_t)builder->values.size;
    byte_buffer_append(&builder->offsets, &start, sizeof start);
    if (data != NULL)
        byte_buffer_append(&builder->values, data, size);
    column_builder_end_row(builder, data == NULL);
}

/* Packs the buffers. Strings that pass 2 GiB get the large type. False if memory ran out. */
bool column_builder_finish(column_builder *builder);

void column_builder_free(column_builder *builder);

#endif
