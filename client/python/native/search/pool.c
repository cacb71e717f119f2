#include "search/pool.h"

#include "base/errors.h"

enum {
    MAX_IDLE = 64,
    MAX_KEPT_BYTES = 4 << 20 /* in each buffer, so that one huge call is not paid for ever after */
};

workspace *pool_take(set_object *owner) {
    workspace *space = owner->idle;
    if (space != NULL) {
        owner->idle = space->next;
        owner->idle_count--;
        return space;
    }
    space = PyMem_Calloc(1, sizeof *space);
    if (space == NULL) {
        raise_no_memory();
        return NULL;
    }
    trawl_error error;
    if (trawl_scanner_new(owner->set, &space->scanner, &error) != TRAWL_OK) {
        raise_engine_error(&error, "");
        PyMem_Free(space);
        return NULL;
    }
    return space;
}

static void free_workspace(workspace *space) {
    trawl_scanner_free(space->scanner);
    byte_buffer_free(&space->utf8);
    byte_buffer_free(&space->checkpoints);
    byte_buffer_free(&space->results);
    PyMem_Free(space);
}

static void empty(byte_buffer *buffer) {
    if (buffer->capacity > MAX_KEPT_BYTES || buffer->failed)
        byte_buffer_free(buffer);
    buffer->size = 0;
}

void pool_return(set_object *owner, workspace *space) {
    if (owner->idle_count == MAX_IDLE) {
        free_workspace(space);
        return;
    }
    empty(&space->utf8);
    empty(&space->checkpoints);
    empty(&space->results);
    space->next = owner->idle;
    owner->idle = space;
    owner->idle_count++;
}

void pool_free(set_object *owner) {
    while (owner->idle != NULL)
        free_workspace(pool_take(owner));
}
