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

/* One thread's end. Append to `text`, and call output_drain now and then. */
typedef struct output {
    output_order *order;
    uint64_t ticket;
    byte_buffer text;
} output;

/* These two return false if the order was closed. */
bool output_take_ticket(output *out);
bool output_await_turn(output *out);

/* Writes the text if it is this ticket's turn, or if there is too much of it to keep. */
void output_flush(output *out);

#define OUTPUT_BLOCK_BYTES (64 * 1024)

static inline void output_drain(output *out) {
    if (out->text.size >= OUTPUT_BLOCK_BYTES)
        output_flush(out);
}

/* Gives up the ticket. When its turn comes, the text is written, then the complaint unless it is
 * NULL, and then the order is closed if `is_last`. */
void output_finish(output *out, const char *complaint, bool is_last);

#endif
