/* A str or a buffer as the bytes that the engine reads, and byte offsets as indexes into it.
 *
 * Buffers and ASCII strings are read where they lie. Any other str is encoded as UTF-8 into memory
 * of our own, a slice at a time: asking Python for its UTF-8 would attach a copy to the string for
 * as long as that lives. A lone surrogate is encoded as by "surrogatepass". Those three bytes are
 * not valid UTF-8, so they match only the same surrogate in a pattern. */
#ifndef PYTHON_BASE_TEXT_H
#define PYTHON_BASE_TEXT_H

#include "base/api.h"
#include "common/buffer.h"

typedef struct text {
    PyObject *object; /* borrowed; NULL for a row of a column */
    PyObject *view;   /* owned, or NULL: keeps a buffer from moving while it is read */
    const void *data;
    size_t length; /* in bytes if `width` is 0, otherwise in characters */
    int width;     /* 0 if `data` is what the engine reads; else the str's bytes per character */
    bool is_str;
} text;

/* `what` names the object in the TypeError. */
bool text_open(text *input, PyObject *object, const char *what);

static inline void text_close(text *input) {
    Py_CLEAR(input->view);
}

enum {
    TEXT_BLOCK = 128 /* characters between two checkpoints */
};

/* Appends `count` characters as UTF-8. Needs no GIL. If `checkpoints` is not NULL, calls must cover
 * the text in order and in whole blocks, and it gets the byte offset at which each block ends, as a
 * uint64_t. Returns false if memory ran out. */
bool text_encode(const text *input, size_t first, size_t count, byte_buffer *utf8,
                 byte_buffer *checkpoints);

/* Points `data` at all the bytes of the text, which are put in `spare` if they must be encoded.
 * Raises MemoryError. */
bool text_bytes(const text *input, byte_buffer *spare, const void **data, size_t *size);

bool text_has_surrogates(const text *input);

/* Turns byte offsets into indexes. It walks from the last offset, so nearby ones are cheap. */
typedef struct text_locator {
    const text *input;
    const uint64_t *checkpoints; /* optional: they bound each walk to one block */
    size_t checkpoint_count;
    size_t index; /* a character, and the offset of its first byte */
    uint64_t offset;
} text_locator;

/* The index of the character that holds the byte; the length for the offset of the end. */
size_t text_locate(text_locator *locator, uint64_t offset);

#endif
