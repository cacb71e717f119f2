/* The input that a rewriter has not dealt with yet: bytes held from earlier chunks, then the
 * caller's present chunk. */
#ifndef TRAWL_REWRITE_WINDOW_H
#define TRAWL_REWRITE_WINDOW_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tw_window {
    uint64_t done;         /* the input before this offset is dealt with */
    uint64_t chunk_offset; /* where the held bytes end and the chunk begins */
    const uint8_t *chunk;
    size_t chunk_size;
    uint8_t *held;
    size_t held_size, held_capacity;
} tw_window;

static inline uint64_t tw_window_end(const tw_window *window) {
    return window->chunk_offset + window->chunk_size;
}

/* Takes the next piece of the input before `end`. Returns its size, or 0 if there is none left. */
static inline size_t tw_window_take(tw_window *window, uint64_t end, const uint8_t **piece) {
    uint64_t start = window->done;
    if (start >= end)
        return 0;
    if (start >= window->chunk_offset) {
        *piece = window->chunk + (start - window->chunk_offset);
    } else {
        *piece = window->held + window->held_size - (window->chunk_offset - start);
        end = end < window->chunk_offset ? end : window->chunk_offset;
    }
    window->done = end;
    return (size_t)(end - start);
}

/* Keeps what is left of the chunk, which the caller is about to take back. Returns false when out
 * of memory. */
bool tw_window_hold(tw_window *window);

#endif
