/* The part of an input that is in memory, and the line and column of any offset in it. */
#ifndef COMMAND_RUN_WINDOW_H
#define COMMAND_RUN_WINDOW_H

#include "common/buffer.h"

typedef struct text_position {
    uint64_t offset;
    uint64_t line;   /* from 1 */
    uint64_t column; /* from 1, in characters */
} text_position;

typedef struct text_window {
    byte_buffer text;
    uint64_t base;     /* the offset of text.data[0] */
    bool counts_lines; /* window_locate needs it, and it costs a pass over the input */
    char line_end;
    bool has_mark;      /* the text begins with a UTF-8 byte-order mark, which is in no column */
    text_position kept; /* nothing before this is asked for any more */
    text_position cursor;
    bool is_borrowed;  /* `text` lies in someone else's memory, where the rest of it follows */
    byte_buffer spare; /* the window's own buffer meanwhile */
} text_window;

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define BYTE_ORDER_MARK_BYTES 3

/* Makes the buffer, which grows if it must. Fails when memory runs out. */
bool window_allocate(text_window *window, size_t capacity);

void window_reset(text_window *window);

/* Has the window slide over a text that is in memory already, until it is given back. */
void window_borrow(text_window *window, char *text);
void window_give_back(text_window *window);

/* Sets `has_mark`, while the window still holds the first bytes. */
void window_look_for_mark(text_window *window);

static inline const char *window_at(const text_window *window, uint64_t offset) {
    return window->text.data + (offset - window->base);
}

static inline uint64_t window_offset(const text_window *window, const char *pointer) {
    return window->base + (uint64_t)(pointer - window->text.data);
}

static inline uint64_t window_end(const text_window *window) {
    return window->base + window->text.size;
}

/* Quick when the offset is close to the last one. */
text_position window_locate(text_window *window, uint64_t offset);

/* The same, for the line alone. */
uint64_t window_line(text_window *window, uint64_t offset);

/* The line ends between the two offsets. */
uint64_t window_count_lines(const text_window *window, uint64_t start, uint64_t end);

/* Lets go of the text before the offset. */
void window_release(text_window *window, uint64_t offset);

#endif
