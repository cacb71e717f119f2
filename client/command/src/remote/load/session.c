#include "remote/load/session.h"

#include "common/clock.h"
#include "common/text.h"
#include "remote/servers.h"
#include "wire/buffers.h"

#include <ctype.h>
#include <math.h>
#include <nghttp2/nghttp2.h>
#include <stdlib.h>

enum {
    FRAME_HEADER_BYTES = 9,
    WRITE_BYTES = 256 << 10, /* few system calls, yet it stays in the cache */
    LENT_BYTES = 64 << 10,   /* from here, a write of its own costs a frame less than a copy */
    READ_BYTES = 64 << 10,
    WINDOW_BYTES = 1 << 30,
    NO_STATUS = -1
};

typedef struct call {
    struct call *next_idle;
    double due;
    const char *unsent;
    size_t unsent_bytes;
    bool answered;
    int status;
} call;

struct load_session {
    const load_plan *plan;
    wire_endpoint place;
    load_link link;
    nghttp2_session *http2;
    nghttp2_nv headers[7];
    size_t header_count;
    byte_buffer output;
    size_t written;   /* of `output` */
    const char *lent; /* a frame's payload, which follows `output` from where it lies */
    size_t lent_size, lent_written;
    char cause[256]; /* the last grpc-message */

    load_tally *tally;
    double now, measure_from, measure_until;
    double next_due; /* if the plan has a rate */
    size_t next_body;
    size_t running;
    call *idle;
    call calls[];
};

static bool is_header(const uint8_t *name, const char *wanted) {
    return strcmp((const char *)name, wanted) == 0;
}

/* A grpc-message is percent-encoded. */
static void note_cause(load_session *session, const uint8_t *text) {
    size_t size = 0;
    for (; *text && size + 1 < sizeof session->cause; text++) {
        bool encoded = *text == '%' && isxdigit(text[1]) && isxdigit(text[2]);
        session->cause[size++] =
            (char)(encoded ? strtol((char[]){(char)text[1], (char)text[2], 0}, NULL, 16) : *text);
        text += encoded ? 2 : 0;
    }
    session->cause[size] = '\0';
}

static int on_header(nghttp2_session *http2, const nghttp2_frame *frame, const uint8_t *name,
                     size_t name_size, const uint8_t *value, size_t value_size, uint8_t flags,
                     void *session) {
    (void)name_size, (void)flags;
    call *self = nghttp2_session_get_stream_user_data(http2, frame->hd.stream_id);
    if (self && value_size > 0 && is_header(name, "grpc-status"))
        self->status = (int)strtol((const char *)value, NULL, 10);
    else if (is_header(name, "grpc-message"))
        note_cause(session, value);
    return 0;
}

static int on_frame(nghttp2_session *http2, const nghttp2_frame *frame, void *session) {
    (void)session;
    int32_t stream = frame->hd.stream_id;
    call *self = nghttp2_session_get_stream_user_data(http2, stream);
    if (!self)
        return 0;
    self->answered |= frame->hd.type == NGHTTP2_DATA && frame->hd.length > 0;
    bool refused = frame->hd.type == NGHTTP2_HEADERS && frame->hd.flags & NGHTTP2_FLAG_END_STREAM &&
                   self->unsent_bytes > 0;
    return refused ? nghttp2_submit_rst_stream(http2, 0, stream, NGHTTP2_CANCEL) : 0;
}

static void record(load_session *session, const call *self, uint32_t reset) {
    load_tally *tally = session->tally;
    if (self->status == NO_STATUS) {
        load_tally_fail(tally, 1, "the call ended without a status", nghttp2_http2_strerror(reset));
    } else if (self->status != 0) {
        load_tally_fail(tally, 1, wire_status_name(self->status), text_show(session->cause).text);
    } else if (!self->answered || self->unsent_bytes > 0) {
        load_tally_fail(tally, 1, "the server did not answer the whole request", "");
    } else if (session->now >= session->measure_from) {
        tally->calls += session->now < session->measure_until;
        load_tally_time(tally, session->now - self->due);
    }
}

static int on_close(nghttp2_session *http2, int32_t stream, uint32_t reset, void *context) {
    load_session *session = context;
    call *self = nghttp2_session_get_stream_user_data(http2, stream);
    if (self) {
        record(session, self, reset);
        self->next_idle = session->idle;
        session->idle = self;
        session->running--;
    }
    return 0;
}

static ssize_t on_output(nghttp2_session *http2, const uint8_t *data, size_t size, int flags,
                         void *context) {
    (void)http2, (void)flags;
    load_session *session = context;
    byte_buffer_append(&session->output, data, size);
    return (ssize_t)size;
}

/* As large as the server allows, like the frames of a gRPC client. */
static ssize_t choose_frame_size(nghttp2_session *http2, uint8_t type, int32_t stream,
                                 int32_t session_window, int32_t stream_window, uint32_t largest,
                                 void *context) {
    (void)http2, (void)type, (void)stream, (void)session_window, (void)stream_window, (void)context;
    return largest < WRITE_BYTES ? largest : WRITE_BYTES;
}

static ssize_t measure_frame(nghttp2_session *http2, int32_t stream, uint8_t *room, size_t size,
                             uint32_t *flags, nghttp2_data_source *source, void *context) {
    (void)http2, (void)stream, (void)room, (void)context;
    size_t unsent = ((const call *)source->ptr)->unsent_bytes;
    *flags = NGHTTP2_DATA_FLAG_NO_COPY | (unsent <= size ? NGHTTP2_DATA_FLAG_EOF : 0);
    return (ssize_t)(unsent < size ? unsent : size);
}

static int append_frame(nghttp2_session *http2, nghttp2_frame *frame, const uint8_t *header,
                        size_t size, nghttp2_data_source *source, void *context) {
    (void)http2, (void)frame;
    load_session *session = context;
    call *self = source->ptr;
    byte_buffer_append(&session->output, header, FRAME_HEADER_BYTES);
    session->lent = self->unsent;
    session->lent_size = size >= LENT_BYTES ? size : 0;
    byte_buffer_append(&session->output, self->unsent, size - session->lent_size);
    self->unsent += size;
    self->unsent_bytes -= size;
    return session->lent_size || session->output.size >= WRITE_BYTES ? NGHTTP2_ERR_PAUSE : 0;
}

static bool start_http2(load_session *session) {
    nghttp2_session_callbacks *callbacks;
    if (nghttp2_session_callbacks_new(&callbacks) != 0)
        return false;
    nghttp2_session_callbacks_set_on_header_callback(callbacks, on_header);
    nghttp2_session_callbacks_set_on_frame_recv_callback(callbacks, on_frame);
    nghttp2_session_callbacks_set_on_stream_close_callback(callbacks, on_close);
    nghttp2_session_callbacks_set_send_callback(callbacks, on_output);
    nghttp2_session_callbacks_set_send_data_callback(callbacks, append_frame);
    nghttp2_session_callbacks_set_data_source_read_length_callback(callbacks, choose_frame_size);
    int result = nghttp2_session_client_new(&session->http2, callbacks, session);
    nghttp2_session_callbacks_del(callbacks);
    const nghttp2_settings_entry settings[] = {
        {NGHTTP2_SETTINGS_ENABLE_PUSH, 0}, {NGHTTP2_SETTINGS_INITIAL_WINDOW_SIZE, WINDOW_BYTES}};
    return result == 0 && nghttp2_submit_settings(session->http2, 0, settings, 2) == 0 &&
           nghttp2_session_set_local_window_size(session->http2, 0, 0, WINDOW_BYTES) == 0;
}

static void add_header(load_session *session, const char *name, const char *value) {
    session->headers[session->header_count++] =
        (nghttp2_nv){(uint8_t *)name, (uint8_t *)value, strlen(name), strlen(value),
                     NGHTTP2_NV_FLAG_NO_COPY_NAME | NGHTTP2_NV_FLAG_NO_COPY_VALUE};
}

load_session *load_session_open(const load_plan *plan, size_t index, const wire_endpoint *place,
                                const connection_options *options, failure *why) {
    load_session *session = calloc(1, sizeof *session + plan->in_flight * sizeof(call));
    if (!session) {
        fail_because(why, "out of memory");
        return NULL;
    }
    session->plan = plan;
    session->place = *place;
    /* The sessions are spread evenly over the bodies, and over the time between two calls. */
    size_t bodies = plan->bodies.size / plan->body_bytes;
    session->next_body = bodies * index / plan->connections * plan->body_bytes;
    session->next_due = plan->rate ? (double)index / (double)plan->rate : 0;
    for (call *each = session->calls; each < session->calls + plan->in_flight; each++) {
        each->next_idle = session->idle;
        session->idle = each;
    }
    add_header(session, ":method", "POST");
    add_header(session, ":scheme", servers_use_tls(options) ? "https" : "http");
    add_header(session, ":path", load_plan_path(plan));
    add_header(session, ":authority",
               options->tls_server_name ? options->tls_server_name : session->place.authority);
    add_header(session, "content-type", "application/grpc");
    add_header(session, "te", "trailers");
    if (plan->authorization)
        add_header(session, WIRE_TOKEN_KEY, plan->authorization);
    if (load_link_open(&session->link, place, options, why) &&
        (start_http2(session) || fail_because(why, "out of memory")))
        return session;
    load_session_close(session);
    return NULL;
}

void load_session_close(load_session *session) {
    if (!session)
        return;
    nghttp2_session_del(session->http2);
    load_link_close(&session->link);
    byte_buffer_free(&session->output);
    free(session);
}

void load_session_start(load_session *session, load_tally *tally, double now) {
    session->tally = tally;
    session->now = now;
    session->next_due += now;
    session->measure_from = now + session->plan->warm_up;
    session->measure_until = session->measure_from + session->plan->duration;
}

static bool has_calls_to_make(const load_session *session) {
    return session->now < session->measure_until;
}

/* At a fixed rate, latency counts from when a call was due, even if it had to wait for room. */
static bool make_calls(load_session *session) {
    const load_plan *plan = session->plan;
    while (session->idle && has_calls_to_make(session) && session->next_due <= session->now) {
        call *self = session->idle;
        session->idle = self->next_idle;
        *self = (call){.due = plan->rate ? session->next_due : session->now,
                       .unsent = plan->bodies.data + session->next_body,
                       .unsent_bytes = plan->body_bytes,
                       .status = NO_STATUS};
        session->running++;
        session->next_body = (session->next_body + plan->body_bytes) % plan->bodies.size;
        if (plan->rate)
            session->next_due += (double)plan->connections / (double)plan->rate;
        const nghttp2_data_provider body = {{.ptr = self}, measure_frame};
        if (!nghttp2_session_check_request_allowed(session->http2) ||
            nghttp2_submit_request(session->http2, NULL, session->headers, session->header_count,
                                   &body, self) < 0)
            return false;
    }
    return true;
}

static bool read_input(load_session *session) {
    uint8_t input[READ_BYTES];
    ssize_t size;
    do {
        size = load_link_read(&session->link, input, sizeof input);
        session->now = seconds_now();
        if (size < 0 || nghttp2_session_mem_recv(session->http2, input, (size_t)size) < 0)
            return false;
    } while (size == READ_BYTES || (size > 0 && session->link.tls));
    return true;
}

static bool has_unwritten(const load_session *session) {
    return session->written < session->output.size || session->lent_written < session->lent_size;
}

/* Writes one buffer at the most, so that replies and the other sessions do not wait. */
static bool write_output(load_session *session) {
    byte_buffer *output = &session->output;
    if (!has_unwritten(session)) {
        session->written = output->size = session->lent_written = session->lent_size = 0;
        if (nghttp2_session_send(session->http2) != 0 || output->failed)
            return false;
    }
    ssize_t size = 1;
    while (has_unwritten(session) && size > 0) {
        bool lent = session->written == output->size;
        size_t *done = lent ? &session->lent_written : &session->written;
        size = load_link_write(&session->link, (lent ? session->lent : output->data) + *done,
                               (lent ? session->lent_size : output->size) - *done);
        *done += size > 0 ? (size_t)size : 0;
    }
    return size >= 0;
}

static bool is_over(const load_session *session) {
    return session->link.socket < 0 || (session->running == 0 && !has_calls_to_make(session));
}

static void give_up(load_session *session, const char *cause) {
    load_tally_fail(session->tally, session->running ? session->running : 1,
                    text_show(session->place.address).text, cause);
    load_link_close(&session->link);
}

void load_session_advance(load_session *session, short events) {
    if (is_over(session))
        return;
    session->now = seconds_now();
    if ((events & ~POLLOUT && !read_input(session)) || !make_calls(session) ||
        !write_output(session))
        give_up(session, "the connection ended");
    else if (session->running && session->now >= session->measure_until + session->plan->timeout)
        give_up(session, "the server did not answer in time");
}

bool load_session_wait(const load_session *session, struct pollfd *wanted, double *until) {
    *wanted = (struct pollfd){.fd = -1};
    if (is_over(session))
        return false;
    bool writing = has_unwritten(session) || nghttp2_session_want_write(session->http2);
    *wanted = (struct pollfd){session->link.socket, writing ? POLLIN | POLLOUT : POLLIN, 0};
    *until = fmin(*until, session->idle && has_calls_to_make(session)
                              ? fmin(session->next_due, session->measure_until)
                              : session->measure_until + session->plan->timeout);
    return true;
}
