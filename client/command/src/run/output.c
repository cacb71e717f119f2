#include "run/output.h"

#include <errno.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

#include "base/files.h"
#include "base/messages.h"
#include "base/progress.h"

#define MAX_TICKETS_AHEAD 256
#define MAX_BYTES_AHEAD (4u << 20) /* for each thread */
#define MAX_PARKED_BYTES                                                                           \
    (16u << 20) /* for all inputs that are finished and wait for their turn                        \
                 */

typedef struct parked_output {
    byte_buffer text;
    byte_buffer complaint;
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
    byte_buffer_free(&parked->complaint);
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
    pthread_mutex_lock(&order->lock);
    order->is_closed = true;
    pthread_cond_broadcast(&order->changed);
    pthread_mutex_unlock(&order->lock);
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
    if (order->is_closed || (text->size == 0 && !text->failed))
        return;
    int error = text->failed ? ENOMEM : write_beside_progress(order, text);
    if (error != 0 && error != EPIPE) {
        complain("cannot write the output: %s", strerror(error));
        order->has_failed = true;
    }
    if (error != 0)
        close_order(order);
}

bool output_take_ticket(output *out) {
    output_order *order = out->order;
    pthread_mutex_lock(&order->lock);
    while (!order->is_closed && (order->next_ticket - order->turn >= MAX_TICKETS_AHEAD ||
                                 order->parked_bytes > MAX_PARKED_BYTES))
        pthread_cond_wait(&order->changed, &order->lock);
    out->ticket = order->next_ticket++;
    pthread_mutex_unlock(&order->lock);
    return !order->is_closed;
}

bool output_await_turn(output *out) {
    output_order *order = out->order;
    pthread_mutex_lock(&order->lock);
    while (!order->is_closed && order->turn != out->ticket)
        pthread_cond_wait(&order->changed, &order->lock);
    pthread_mutex_unlock(&order->lock);
    return !order->is_closed;
}

void output_flush(output *out) {
    if (out->order->turn != out->ticket) {
        if (out->text.size < MAX_BYTES_AHEAD)
            return;
        output_await_turn(out);
    }
    write_text(out->order, &out->text);
    out->text.size = 0;
}

static void print_parked(output_order *order, parked_output *parked) {
    write_text(order, &parked->text);
    if (parked->complaint.size > 0 && !order->is_closed)
        complain("%s", byte_buffer_string(&parked->complaint));
    if (parked->is_last)
        close_order(order);
}

/* Called with the lock held, by the thread that finishes the ticket whose turn it is. */
static void pass_turn_on(output_order *order) {
    for (parked_output *parked;
         (parked = &order->parked[order->turn % MAX_TICKETS_AHEAD])->is_ready;) {
        pthread_mutex_unlock(&order->lock);
        print_parked(order, parked);
        pthread_mutex_lock(&order->lock);
        order->parked_bytes -= parked->text.capacity;
        clear(parked);
        order->turn++;
        pthread_cond_broadcast(&order->changed);
    }
}

void output_finish(output *out, const char *complaint, bool is_last) {
    output_order *order = out->order;
    output_flush(out);
    parked_output parked = {.is_ready = true, .is_last = is_last};
    if (out->text.size > 0 || out->text.failed) {
        parked.text = out->text;
        out->text = (byte_buffer){0};
    }
    if (complaint != NULL)
        byte_buffer_append_string(&parked.complaint, complaint);
    pthread_mutex_lock(&order->lock);
    order->parked[out->ticket % MAX_TICKETS_AHEAD] = parked;
    order->parked_bytes += parked.text.capacity;
    if (order->turn == out->ticket)
        pass_turn_on(order);
    pthread_mutex_unlock(&order->lock);
}
