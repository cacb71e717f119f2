/* Formats that an input is recognised to be in, by its first bytes, and read through. */
#ifndef COMMAND_INPUT_DECODER_H
#define COMMAND_INPUT_DECODER_H

#include <stddef.h>
#include <stdint.h>

#include "base/messages.h"

/* A decoder moves each pointer forward and shrinks its size. */
typedef struct transfer {
    const uint8_t *from;
    size_t from_size;
    uint8_t *to;
    size_t to_size;
} transfer;

typedef struct decoder {
    struct magic {
        const char *bytes;
        size_t size;
    } magics[4]; /* an empty one ends them */
    /* `head` begins with one of the magics. Returns NULL if memory runs out. */
    void *(*open)(const uint8_t *head);
    void (*close)(void *state);
    /* Decodes as much as it can. `is_last` says that no more input follows. */
    bool (*decode)(void *state, transfer *work, bool is_last, failure *why);
} decoder;

extern const decoder gzip_decoder;
extern const decoder wide_decoder;

#endif
