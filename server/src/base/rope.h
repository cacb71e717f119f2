/* Bytes that lie in several pieces of memory, as a message does when it comes off the network.
 * A rope only points at them. Copy one to remember a position. */
#ifndef SERVER_BASE_ROPE_H
#define SERVER_BASE_ROPE_H

#include <stddef.h>
#include <stdint.h>

typedef struct piece {
    const uint8_t *data;
    size_t size;
} piece;

typedef struct rope {
    piece head;        /* what is left of the current piece; it may reach past the rope's end */
    const piece *rest; /* the pieces after it */
    size_t size;
} rope;

/* `pieces` hold `size` bytes in all. Some may be empty. */
static inline rope rope_of(const piece *pieces, size_t size) {
    return (rope){.head = {(const uint8_t *)"", 0}, .rest = pieces, .size = size};
}

static inline rope rope_of_bytes(const void *data, size_t size) {
    return (rope){.head = {data, size}, .size = size};
}

/* The first bytes that lie together: at least one, unless the rope is empty. */
static inline piece rope_peek(rope *self) {
    while (self->head.size == 0 && self->size > 0)
        self->head = *self->rest++;
    return (piece){self->head.data, self->head.size < self->size ? self->head.size : self->size};
}

/* Takes up to `limit` of the bytes that rope_peek shows. */
static inline piece rope_take(rope *self, size_t limit) {
    piece taken = rope_peek(self);
    if (taken.size > limit)
        taken.size = limit;
    if (taken.size > 0) {
        self->head.data += taken.size;
        self->head.size -= taken.size;
        self->size -= taken.size;
    }
    return taken;
}

/* Takes the first `size` bytes, which must be there, as a rope of their own. */
static inline rope rope_split(rope *self, size_t size) {
    rope first = *self;
    first.size = size;
    while (size > 0)
        size -= rope_take(self, size).size;
    return first;
}

void rope_copy(rope self, void *out);

/* Takes the next run for a reader that is slow on short ones: up to `limit` bytes in place if
 * there are `scratch_size` of them or no more follow, or else a copy in `scratch`. */
piece rope_take_run(rope *self, size_t limit, uint8_t *scratch, size_t scratch_size);

#endif
