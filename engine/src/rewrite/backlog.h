/* The input that a rewriter has not dealt with yet: bytes held from earlier chunks, then the
 * caller's present chunk. */
#ifndef TRAWL_REWRITE_BACKLOG_H
#define TRAWL_REWRITE_BACKLOG_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct tw_backlog {
    uint64_t done;         /* the input before this offset is dealt with */
    uint64_t chunk_offset; /* where the held bytes end and the chunk begins */
    const uint8_t *chunk;
    size_t chunk_size;
    uint8_t *held;
    size_t held_size, held_capacity;
} tw_backlog;

static inline uint64_t tw_backlog_end(const tw_backlog *backlog) {
    return backlog->chunk_offset + backlog->chunk_size;
}

/* Takes the next piece of the input before `end`. Returns its size, or 0 if there is none left. */
static inline size_t tw_backlog_take(tw_backlog *backlog, uint64_t end, const uint8_t **piece) {
    uint64_t start = backlog->done;
    if (start >= end)
        return 0;
    if (start >= backlog->chunk_offset) {
        *piece = backlog->chunk + (start - backlog->chunk_offset);
    } else {
        *piece = backlog->held + backlog->held_size - (backlog->chunk_offset - start);
        end = end < backlog->chunk_offset ? end : backlog->chunk_offset;
    }
    backlog->done = end;
    return (size_t)(end - start);
}

/* Keeps what is left of the chunk, which the caller is about to take back. Returns false when out
 * of memory. */
bool tw_backlog_hold(tw_backlog *backlog);

#endif
