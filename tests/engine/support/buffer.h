/* Memory for the tests, which simply end when they run out of it. */
#ifndef TRAWL_TESTS_BUFFER_H
#define TRAWL_TESTS_BUFFER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

typedef struct view {
    const void *data;
    size_t size;
} view;

/* Of a string literal, which may hold NUL. */
#define VIEW(literal)                                                                              \
    { literal, sizeof(literal) - 1 }

typedef struct buffer {
    uint8_t *data;
    size_t size, capacity;
} buffer;

static inline size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t item_size);

/* `data` must not point into the buffer. */
void buffer_put(buffer *out, const void *data, size_t size);
void buffer_put_text(buffer *out, const char *text);
void buffer_repeat(buffer *out, const char *text, size_t times);
bool buffer_equals(const buffer *actual, view expected);
void buffer_free(buffer *out);

/* A trawl_on_output whose context is a buffer. */
int buffer_collect(void *context, const void *data, size_t size);

/* To standard error, as a C string literal; the end of a long one is left out. */
void print_quoted(const void *data, size_t size);

#endif
