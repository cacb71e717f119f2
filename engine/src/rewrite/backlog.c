#include "rewrite/backlog.h"

#include <stdlib.h>
#include <string.h>

/* Leaves as much free room as it moves, so that each byte of input pays for a bounded share. */
static bool make_room(tw_backlog *backlog, size_t live, size_t more) {
    if (live)
        memmove(backlog->held, backlog->held + backlog->held_size - live, live);
    backlog->held_size = live;
    size_t capacity = 2 * (live + more);
    if (2 * live + more <= backlog->held_capacity)
        return true;
    uint8_t *held = realloc(backlog->held, capacity);
    if (!held)
        return false;
    backlog->held = held;
    backlog->held_capacity = capacity;
    return true;
}

bool tw_backlog_hold(tw_backlog *backlog) {
    size_t left = (size_t)(tw_backlog_end(backlog) - backlog->done);
    size_t more = left < backlog->chunk_size ? left : backlog->chunk_size;
    if (more > backlog->held_capacity - backlog->held_size &&
        !make_room(backlog, left - more, more))
        return false;
    if (more)
        memcpy(backlog->held + backlog->held_size, backlog->chunk + backlog->chunk_size - more,
               more);
    backlog->held_size += more;
    backlog->chunk_offset += backlog->chunk_size;
    backlog->chunk_size = 0;
    return true;
}
