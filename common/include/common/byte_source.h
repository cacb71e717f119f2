/* Bytes that are read in order: those of a file or of memory, or those that a decoder makes of
 * another source. Sources stack, so a log inside a zip inside a gzip file is three on a file.
 * Each can look ahead, which is how the next format is recognised without losing a byte. */
#ifndef COMMON_BYTE_SOURCE_H
#define COMMON_BYTE_SOURCE_H

#include "common/buffer.h"
#include "common/failure.h"

typedef enum read_status {
    READ_DATA,
    READ_IDLE, /* nothing came in time; try again */
    READ_END,
    READ_FAILED
} read_status;

enum {
    READ_LEAST_BYTES = 16,
    READ_WAIT_FOREVER = -1
};

typedef struct read_request {
    uint8_t *to;
    size_t capacity; /* at least READ_LEAST_BYTES */
    int timeout_ms;
    size_t size; /* the result: above 0 with READ_DATA, and else 0 */
} read_request;

/* A kind of source begins its own struct with this one. */
typedef struct byte_source byte_source;
struct byte_source {
    /* Gives what is there, and waits only if that is nothing. A failure is described in `why`. */
    read_status (*fetch)(byte_source *self, read_request *request);
    void (*release)(byte_source *self); /* frees the struct; NULL if its owner does */
    byte_source *below;                 /* what it is made from, or NULL */

    byte_buffer ahead; /* fetched, and not yet read */
    size_t taken;      /* of `ahead` */
    uint64_t fetched;
    read_status state; /* READ_DATA until it has ended or failed, which is final */
    failure why;
};

/* A failure comes only after all the bytes before it. */
read_status byte_source_read(byte_source *source, read_request *request);

/* Fetches once more, up to `size` bytes, for byte_source_ahead. */
read_status byte_source_look_further(byte_source *source, size_t size, int timeout_ms);

typedef struct byte_range {
    const uint8_t *data;
    size_t size;
} byte_range;

/* What the next reads will give, as far as it has been fetched. */
static inline byte_range byte_source_ahead(const byte_source *source) {
    const char *data = source->ahead.data ? source->ahead.data + source->taken : "";
    return (byte_range){(const uint8_t *)data, source->ahead.size - source->taken};
}

/* Closes this source alone, and returns the one below it. */
byte_source *byte_source_close(byte_source *source);

/* The two kinds that lie at the bottom. The caller owns the struct and the descriptor. */

typedef struct descriptor_source {
    byte_source source;
    int descriptor;
    bool may_block;
} descriptor_source;

void descriptor_source_init(descriptor_source *self, int descriptor, bool may_block);

typedef struct memory_source {
    byte_source source;
    byte_range rest;
} memory_source;

void memory_source_init(memory_source *self, const void *data, size_t size);

/* A decoder moves each pointer forward and shrinks its size. */
typedef struct transfer {
    const uint8_t *from;
    size_t from_size;
    uint8_t *to;
    size_t to_size;
} transfer;

static inline void transfer_advance(transfer *work, size_t taken, size_t made) {
    *work = (transfer){work->from + taken, work->from_size - taken, work->to + made,
                       work->to_size - made};
}

typedef struct decoder {
    /* Decodes as much as it can. `is_last` says that no more input follows. What it has made before
     * a failure is still delivered. */
    bool (*decode)(void *state, transfer *work, bool is_last, failure *why);
    void (*close)(void *state);
} decoder;

/* A source of what `method` makes of `below`. It takes over `state`, even if it fails. */
byte_source *decoded_source_new(byte_source *below, const decoder *method, void *state,
                                failure *why);

/* Whether data begins in a certain way; MAYBE if there is too little of it to tell. */
typedef enum verdict {
    VERDICT_NO,
    VERDICT_MAYBE,
    VERDICT_YES
} verdict;

typedef struct magic {
    const char *bytes; /* '?' stands for any byte */
    size_t size;
} magic;

#define MAGIC(literal)                                                                             \
    { literal, sizeof(literal) - 1 }

verdict magic_test(magic expected, byte_range head);

#endif
