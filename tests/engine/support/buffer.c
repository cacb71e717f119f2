#include "support/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PRINTED_BYTES = 300
};

static void *required(void *memory) {
    if (!memory) {
        perror("the test itself");
        abort();
    }
    return memory;
}

void *allocate(size_t count, size_t item_size) {
    return required(calloc(count + !count, item_size));
}

void buffer_put(buffer *out, const void *data, size_t size) {
    if (!out->data || out->size + size > out->capacity) {
        out->capacity = 2 * (out->size + size) + 16;
        out->data = required(realloc(out->data, out->capacity));
    }
    if (size)
        memcpy(out->data + out->size, data, size);
    out->size += size;
}

void buffer_put_text(buffer *out, const char *text) {
    buffer_put(out, text, strlen(text));
}

void buffer_repeat(buffer *out, const char *text, size_t times) {
    for (size_t size = strlen(text); times; times--)
        buffer_put(out, text, size);
}

bool buffer_equals(const buffer *actual, view expected) {
    return actual->size == expected.size &&
           (!expected.size || memcmp(actual->data, expected.data, expected.size) == 0);
}

void buffer_free(buffer *out) {
    free(out->data);
    *out = (buffer){0};
}

int buffer_collect(void *context, const void *data, size_t size) {
    buffer_put(context, data, size);
    return 0;
}

void print_quoted(const void *data, size_t size) {
    fputc('"', stderr);
    for (size_t at = 0; at < smaller(size, MAX_PRINTED_BYTES); at++) {
        uint8_t byte = ((const uint8_t *)data)[at];
        bool plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\';
        fprintf(stderr, plain ? "%c" : "\\%03o", byte);
    }
    fprintf(stderr, "\"%s (%zu bytes)", size > MAX_PRINTED_BYTES ? "..." : "", size);
}
