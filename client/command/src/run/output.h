/* Standard output, shared by threads. Each input takes a ticket, and text and complaints come out
 * in the order of the tickets. A thread that is ahead buffers a few MiB and then waits. */
#ifndef COMMAND_RUN_OUTPUT_H
#define COMMAND_RUN_OUTPUT_H

#include "common/buffer.h"

typedef struct output_order output_order;

output_order *output_order_new(void);
void output_order_free(output_order *order);

/* Whether the run is over before its time, so that nothing more will be printed. */
bool output_order_is_closed(const output_order *order);

/* Whether standard output failed, other than by being a closed pipe. */
bool output_order_has_failed(const output_order *order);

/* Drops all text from now on, but keeps the turns going. */
void output_order_mute(output_order *order);

/* Makes a failure or a closed pipe of `inner` that of `order` too. */
void output_order_adopt_fate(output_order *order, const output_order *inner);

/* One thread's end. Append to `text`, and call output_drain now and then. */
typedef struct output {
    output_order *order;
    uint64_t ticket;
    byte_buffer text;
    byte_buffer notes; /* complaints that follow the text, each ended by a NUL */

    /* When the tickets are parts of one input, each counts lines from its own start. How many came
     * before is known only at its turn, so until then the numbers are kept beside the text. */
    const uint64_t *lines_before; /* read only in turn; NULL for a whole input */
    byte_buffer line_numbers;
} output;

void output_free(output *out);

/* Queues a complaint. */
void output_note(output *out, const char *message);

void output_defer_line_number(output *out, uint64_t line);

static inline void output_line_number(output *out, uint64_t line) {
    if (out->lines_before != NULL)
        output_defer_line_number(out, line);
    else
        byte_buffer_append_number(&out->text, line);
}

bool output_has_turn(const output *out);

/* These two return false if the order was closed. */
bool output_take_ticket(output *out);
bool output_await_turn(output *out);

/* Writes the text and the notes if it is this ticket's turn, or if there is too much of it to keep.
 */
void output_flush(output *out);

#define OUTPUT_BLOCK_BYTES (64 * 1024)

static inline void output_drain(output *out) {
    if (out->text.size >= OUTPUT_BLOCK_BYTES)
        output_flush(out);
}

/* Gives up the ticket. When its turn comes, the text is written, then the notes, and then the order
 * is closed if `is_last`. A part of an input must have flushed in its turn before. */
void output_finish(output *out, bool is_last);

#endif
