#include "run/output.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/files.h"
#include "base/messages.h"
#include "base/progress.h"
#include "run/lock.h"

#define MAX_TICKETS_AHEAD 256
#define MAX_BYTES_AHEAD (4u << 20) /* for each thread */
/* For all inputs that are finished and wait for their turn. */
#define MAX_PARKED_BYTES (16u << 20)

typedef struct deferred_number {
    size_t position; /* in the text */
    uint64_t line;
} deferred_number;

typedef struct parked_output {
    byte_buffer text;
    byte_buffer notes;
    bool is_ready;
    bool is_last;
} parked_output;

struct output_order {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t next_ticket;
    _Atomic uint64_t turn; /* only its holder writes */
    atomic_bool is_closed;
    atomic_bool has_failed;
    bool has_lost_reader;
    bool is_mute;
    bool is_terminal;
    bool is_pipe;
    size_t parked_bytes;
    parked_output parked[MAX_TICKETS_AHEAD];
};

output_order *output_order_new(void) {
    output_order *order = calloc(1, sizeof *order);
    if (order != NULL) {
        pthread_mutex_init(&order->lock, NULL);
        pthread_cond_init(&order->changed, NULL);
        order->is_terminal = isatty(STDOUT_FILENO);
        struct stat status;
        order->is_pipe = fstat(STDOUT_FILENO, &status) == 0 &&
                         (S_ISFIFO(status.st_mode) || S_ISSOCK(status.st_mode));
    }
    return order;
}

static void clear(parked_output *parked) {
    byte_buffer_free(&parked->text);
    byte_buffer_free(&parked->notes);
    *parked = (parked_output){0};
}

void output_order_free(output_order *order) {
    for (size_t i = 0; i < MAX_TICKETS_AHEAD; i++)
        clear(&order->parked[i]);
    pthread_cond_destroy(&order->changed);
    pthread_mutex_destroy(&order->lock);
    free(order);
}

bool output_order_is_closed(const output_order *order) {
    return order->is_closed;
}

bool output_order_has_failed(const output_order *order) {
    return order->has_failed;
}

static void close_order(output_order *order) {
    lock_eagerly(&order->lock);
    order->is_closed = true;
    pthread_cond_broadcast(&order->changed);
    pthread_mutex_unlock(&order->lock);
}

void output_order_mute(output_order *order) {
    order->is_mute = true;
}

void output_order_adopt_fate(output_order *order, const output_order *inner) {
    if (inner->has_failed)
        order->has_failed = true;
    if (inner->has_failed || inner->has_lost_reader)
        close_order(order);
}

static int write_beside_progress(const output_order *order, const byte_buffer *text) {
    if (order->is_pipe) {
        /* The reader, such as a pager, may use the terminal from now on. */
        progress_set_activity(NULL);
    }
    if (!order->is_terminal)
        return file_write_all(STDOUT_FILENO, text->data, text->size);
    progress_hide();
    int error = file_write_all(STDOUT_FILENO, text->data, text->size);
    progress_release();
    if (text->data[text->size - 1] != '\n') {
        /* Redrawing would erase the unfinished line. */
        progress_set_activity(NULL);
    }
    return error;
}

static void write_text(output_order *order, const byte_buffer *text) {
    if (order->is_closed || order->is_mute || (text->size == 0 && !text->failed))
        return;
    int error = text->failed ? ENOMEM : write_beside_progress(order, text);
    if (error != 0 && error != EPIPE) {
        complain("cannot write the output: %s", strerror(error));
        order->has_failed = true;
    }
    order->has_lost_reader = error == EPIPE;
    if (error != 0)
        close_order(order);
}

static void write_notes(const output_order *order, const byte_buffer *notes) {
    for (size_t at = 0; at < notes->size && !order->is_closed; at += strlen(notes->data + at) + 1)
        complain("%s", notes->data + at);
}

void output_free(output *out) {
    byte_buffer_free(&out->text);
    byte_buffer_free(&out->notes);
    byte_buffer_free(&out->line_numbers);
}

void output_note(output *out, const char *message) {
    byte_buffer_append(&out->notes, message, strlen(message) + 1);
    out->text.failed |= out->notes.failed;
}

bool output_has_turn(const output *out) {
    return out->order->turn == out->ticket;
}

void output_defer_line_number(output *out, uint64_t line) {
    if (output_has_turn(out)) {
        byte_buffer_append_number(&out->text, *out->lines_before + line);
        return;
    }
    deferred_number number = {out->text.size, line};
    byte_buffer_append(&out->line_numbers, &number, sizeof number);
    out->text.failed |= out->line_numbers.failed;
}

/* Writes the text with its line numbers filled in, a block at a time. */
static void write_numbered(output *out) {
    const deferred_number *numbers = (const deferred_number *)out->line_numbers.data;
    byte_buffer block = {.failed = out->text.failed};
    size_t done = 0;
    for (size_t i = 0; i < out->line_numbers.size / sizeof *numbers; i++) {
        byte_buffer_append(&block, out->text.data + done, numbers[i].position - done);
        byte_buffer_append_number(&block, *out->lines_before + numbers[i].line);
        done = numbers[i].position;
        if (block.size >= OUTPUT_BLOCK_BYTES) {
            write_text(out->order, &block);
            block.size = 0;
        }
    }
    byte_buffer_append(&block, out->text.data + done, out->text.size - done);
    write_text(out->order, &block);
    byte_buffer_free(&block);
}

bool output_take_ticket(output *out) {
    output_order *order = out->order;
    lock_eagerly(&order->lock);
    while (!order->is_closed && (order->next_ticket - order->turn >= MAX_TICKETS_AHEAD ||
                                 order->parked_bytes > MAX_PARKED_BYTES))
        pthread_cond_wait(&order->changed, &order->lock);
    out->ticket = order->next_ticket++;
    pthread_mutex_unlock(&order->lock);
    return !order->is_closed;
}

bool output_await_turn(output *out) {
    output_order *order = out->order;
    lock_eagerly(&order->lock);
    while (!order->is_closed && order->turn != out->ticket)
        pthread_cond_wait(&order->changed, &order->lock);
    pthread_mutex_unlock(&order->lock);
    return !order->is_closed;
}

void output_flush(output *out) {
    if (!output_has_turn(out)) {
        if (out->text.size < MAX_BYTES_AHEAD)
            return;
        output_await_turn(out);
    }
    if (out->line_numbers.size > 0 && !out->order->is_closed)
        write_numbered(out);
    else
        write_text(out->order, &out->text);
    write_notes(out->order, &out->notes);
    out->text.size = out->notes.size = out->line_numbers.size = 0;
}

static void print_parked(output_order *order, parked_output *parked) {
    write_text(order, &parked->text);
    write_notes(order, &parked->notes);
    if (parked->is_last)
        close_order(order);
}

/* Called with the lock held, by the thread that finishes the ticket whose turn it is. */
static void pass_turn_on(output_order *order) {
    for (parked_output *parked;
         (parked = &order->parked[order->turn % MAX_TICKETS_AHEAD])->is_ready;) {
        pthread_mutex_unlock(&order->lock);
        print_parked(order, parked);
        lock_eagerly(&order->lock);
        order->parked_bytes -= parked->text.capacity;
        clear(parked);
        order->turn++;
        pthread_cond_broadcast(&order->changed);
    }
}

void output_finish(output *out, bool is_last) {
    output_order *order = out->order;
    output_flush(out);
    parked_output parked = {.is_ready = true, .is_last = is_last};
    if (out->text.size > 0 || out->text.failed) {
        parked.text = out->text;
        out->text = (byte_buffer){0};
    }
    parked.notes = out->notes;
    out->notes = (byte_buffer){0};
    lock_eagerly(&order->lock);
    order->parked[out->ticket % MAX_TICKETS_AHEAD] = parked;
    order->parked_bytes += parked.text.capacity;
    if (order->turn == out->ticket)
        pass_turn_on(order);
    pthread_mutex_unlock(&order->lock);
}
