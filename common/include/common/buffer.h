/* A growing array of bytes. */
#ifndef COMMON_BUFFER_H
#define COMMON_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Starts as {0}. Running out of memory sets `failed`, so a run of appends needs one check. */
typedef struct byte_buffer {
    char *data;
    size_t size;
    size_t capacity;
    bool failed;
} byte_buffer;

void byte_buffer_free(byte_buffer *buffer);

/* The slow half of byte_buffer_reserve. */
bool byte_buffer_grow(byte_buffer *buffer, size_t extra);

/* Makes room for `extra` more bytes and one to spare. */
static inline bool byte_buffer_reserve(byte_buffer *buffer, size_t extra) {
    return buffer->capacity - buffer->size > extra || byte_buffer_grow(buffer, extra);
}

static inline void byte_buffer_append(byte_buffer *buffer, const void *data, size_t size) {
    if (size > 0 && byte_buffer_reserve(buffer, size)) {
        memcpy(buffer->data + buffer->size, data, size);
        buffer->size += size;
    }
}

static inline void byte_buffer_append_string(byte_buffer *buffer, const char *string) {
    byte_buffer_append(buffer, string, strlen(string));
}

static inline void byte_buffer_append_char(byte_buffer *buffer, char character) {
    byte_buffer_append(buffer, &character, 1);
}

/* In decimal. */
void byte_buffer_append_number(byte_buffer *buffer, uint64_t number);

/* Two lower-case digits for each byte. */
void byte_buffer_append_hex(byte_buffer *buffer, const void *data, size_t size);

/* Appends all that is left in a file. Returns 0 or an errno value: EFBIG past `limit` bytes. */
int byte_buffer_append_file(byte_buffer *buffer, int descriptor, size_t limit);
int byte_buffer_append_path(byte_buffer *buffer, const char *path, size_t limit);

/* The contents with a NUL behind them, until the next change; "" if memory ran out. */
const char *byte_buffer_string(byte_buffer *buffer);

#endif
