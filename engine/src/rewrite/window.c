#include "rewrite/window.h"

#include <stdlib.h>
#include <string.h>

/* Leaves as much free room as it moves, so that each byte of input pays for a bounded share. */
static bool make_room(tw_window *window, size_t live, size_t more) {
    if (live)
        memmove(window->held, window->held + window->held_size - live, live);
    window->held_size = live;
    size_t capacity = 2 * (live + more);
    if (2 * live + more <= window->held_capacity)
        return true;
    uint8_t *held = realloc(window->held, capacity);
    if (!held)
        return false;
    window->held = held;
    window->held_capacity = capacity;
    return true;
}

bool tw_window_hold(tw_window *window) {
    size_t left = (size_t)(tw_window_end(window) - window->done);
    size_t more = left < window->chunk_size ? left : window->chunk_size;
    if (more > window->held_capacity - window->held_size && !make_room(window, left - more, more))
        return false;
    if (more)
        memcpy(window->held + window->held_size, window->chunk + window->chunk_size - more, more);
    window->held_size += more;
    window->chunk_offset += window->chunk_size;
    window->chunk_size = 0;
    return true;
}
