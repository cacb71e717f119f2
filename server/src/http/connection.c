/* libmicrohttpd calls connection_on_request once when a request's headers are in, then for each
 * piece of its body, and then until there is a reply. All that the headers can settle is settled
 * in the first call, so the body of a request that is refused is never kept. */
#include "http/internal.h"
#include "shims/linger.h"

#include <common/text.h>
#include <inttypes.h>
#include <poll.h>
#include <stdlib.h>
#include <strings.h>
#include <wire/buffers.h>

/* How long a refused client may go on sending before its connection is cut. */
#define LONGEST_CLOSING (10 * SECOND)
#define HANG_UP_INTERVAL SECOND

enum {
    /* A declared body gets up to this much room at once, which spares copying it as it grows. Pages
     * cost nothing until bytes arrive, and a larger buffer grows by remapping. */
    RESERVED_BODY_BYTES = 8 << 20,
    KEPT_BUFFER_BYTES = 8 << 10,  /* from one request to the next */
    SKIPPED_BODY_BYTES = 64 << 10 /* up to here, a refusal waits, and keeps the connection */
};

#define UNKNOWN_SIZE UINT64_MAX

static const union MHD_ConnectionInfo *info(struct MHD_Connection *handle,
                                            enum MHD_ConnectionInfoType type) {
    return MHD_get_connection_info(handle, type);
}

static http_connection *connection_of(struct MHD_Connection *handle) {
    return info(handle, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
}

/* ---- The end of a request ---- */

static void log_request(const http_connection *self, nanoseconds now) {
    const rpc_call *call = &self->request.call;
    address peer = {.size = sizeof peer.socket};
    bool is_known = getpeername(self->socket, (struct sockaddr *)&peer.socket, &peer.size) == 0;
    log_debug("call ended", LOG_TEXT("method", call->method->path),
              LOG_TEXT("code", wire_status_name(call->failure.code)),
              LOG_NUMBER("microseconds", (now - call->started) / MICROSECOND),
              LOG_TEXT("peer", is_known ? address_show(&peer).text : "gone"));
}

static void empty_buffers(http_request *request, size_t kept_bytes) {
    byte_buffer *buffers[] = {&request->received, &request->message,     &request->warnings,
                              &request->json,     &request->call.output, &request->call.inflated};
    for (size_t index = 0; index < sizeof buffers / sizeof(byte_buffer *); index++) {
        if (buffers[index]->capacity > kept_bytes || buffers[index]->failed)
            byte_buffer_free(buffers[index]);
        buffers[index]->size = 0;
    }
}

static void end_request(http_connection *self, http_phase next) {
    nanoseconds now = clock_now();
    if (self->phase != PHASE_IDLE && self->phase != PHASE_CLOSING) {
        if (log_enabled(LOG_DEBUG))
            log_request(self, now);
        call_leave(&self->request.call, now);
        empty_buffers(&self->request, KEPT_BUFFER_BYTES);
    }
    self->phase = next;
    self->waiting_since = now;
}

static void interrupt(http_connection *self) {
    reply_interrupt(self);
    end_request(self, PHASE_CLOSING);
}

void connection_on_end(void *worker, struct MHD_Connection *handle, void **context,
                       enum MHD_RequestTerminationCode how) {
    (void)worker, (void)context;
    http_connection *self = connection_of(handle);
    if (!self)
        return;
    if (how != MHD_REQUEST_TERMINATED_COMPLETED_OK)
        (void)fail(&self->request.call.failure, CANCELLED, "the connection was closed");
    end_request(self, PHASE_IDLE);
}

/* ---- The headers ---- */

static void begin_request(http_connection *self) {
    http_request *request = &self->request;
    const http_settings *settings = &self->worker->door->settings;
    rpc_call *call = &request->call;
    byte_buffer inflated = call->inflated;
    memset(call, 0, offsetof(rpc_call, output));
    call->inflated = inflated;
    call->failure.code = FAILURE_NONE;
    call->door = &http_call_door;
    call->shared = settings->shared;
    call->method = &self->found.route->method;
    call->stats = &self->worker->stats[self->found.route - http_routes];
    call->worker_index = settings->first_worker + self->worker->index;
    call->started = clock_now();
    call->deadline = INT64_MAX;
    request->reply = (http_reply){0};
    request->set = self->found.name;
    self->is_guest = self->is_compressed = false;
    self->phase = PHASE_RECEIVING;
    self->waiting_since = request->call.started;
}

static bool check_origin(http_connection *self) {
    const origin_policy *policy = &self->worker->door->policy;
    const char *host = request_header(&self->request, MHD_HTTP_HEADER_HOST);
    failure *why = &self->request.call.failure;
    return (self->found.route->takes_any_host ||
            origin_check_host(policy, host, self->credentials, why)) &&
           origin_check_site(policy, request_header(&self->request, "Origin"), host,
                             &self->is_guest, why);
}

static bool check_route(http_connection *self, const char *verb, const char *path) {
    http_request *request = &self->request;
    failure *why = &request->call.failure;
    if (self->has_nul)
        return fail(why, INVALID_ARGUMENT, "the URL has %%00, which no name or option can hold");
    if (self->found.route->verb)
        return true;
    if (!*self->found.verbs)
        return fail(why, NOT_FOUND, "nothing is at '%s'; /openapi.json lists the routes",
                    text_show(path).text);
    if (strcmp(verb, MHD_HTTP_METHOD_OPTIONS) == 0) {
        request->reply.status = MHD_HTTP_NO_CONTENT;
        return true;
    }
    request->reply.status = MHD_HTTP_METHOD_NOT_ALLOWED;
    return fail(why, UNIMPLEMENTED, "the method is %s, but this path takes %s",
                text_show(verb).text, self->found.verbs);
}

static bool check_encoding(http_connection *self) {
    const char *name = request_header(&self->request, MHD_HTTP_HEADER_CONTENT_ENCODING);
    if (!name || !*name || strcasecmp(name, "identity") == 0)
        return true;
    self->is_compressed = strcasecmp(name, "gzip") == 0 || strcasecmp(name, "x-gzip") == 0 ||
                          strcasecmp(name, "deflate") == 0;
    if (self->is_compressed)
        return true;
    self->request.reply.status = MHD_HTTP_UNSUPPORTED_MEDIA_TYPE;
    return fail(&self->request.call.failure, INVALID_ARGUMENT,
                "Content-Encoding is '%s', but must be gzip, deflate or identity",
                text_show(name).text);
}

typedef struct body_headers {
    unsigned lengths; /* Content-Length and Transfer-Encoding */
    unsigned encodings;
} body_headers;

static enum MHD_Result count_header(void *context, enum MHD_ValueKind kind, const char *name,
                                    const char *value) {
    (void)kind, (void)value;
    body_headers *seen = context;
    seen->lengths += strcasecmp(name, MHD_HTTP_HEADER_CONTENT_LENGTH) == 0 ||
                     strcasecmp(name, MHD_HTTP_HEADER_TRANSFER_ENCODING) == 0;
    seen->encodings += strcasecmp(name, MHD_HTTP_HEADER_CONTENT_ENCODING) == 0;
    return MHD_YES;
}

/* libmicrohttpd 0.9.75 would go by one of several headers, where a proxy in front may have gone by
 * another, and would read a body in an unknown coding as it is, up to the connection's end. */
static bool check_framing(http_connection *self) {
    failure *why = &self->request.call.failure;
    body_headers seen = {0};
    MHD_get_connection_values(self->request.connection, MHD_HEADER_KIND, count_header, &seen);
    if (seen.lengths > 1 || seen.encodings > 1)
        return fail(why, INVALID_ARGUMENT, "the request has more than one header that gives the %s",
                    seen.lengths > 1 ? "body's length" : "body's encoding");
    const char *name = request_header(&self->request, MHD_HTTP_HEADER_TRANSFER_ENCODING);
    return !name || strcasecmp(name, "chunked") == 0 ||
           fail(why, UNIMPLEMENTED, "Transfer-Encoding is '%s', but can only be chunked",
                text_show(name).text);
}

static uint64_t declared_size(const http_request *request) {
    if (request_header(request, MHD_HTTP_HEADER_TRANSFER_ENCODING))
        return UNKNOWN_SIZE;
    const char *digits = request_header(request, MHD_HTTP_HEADER_CONTENT_LENGTH);
    return digits ? strtoull(digits, NULL, 10) : 0;
}

static bool check_size(rpc_call *call, uint64_t size, const char *measure) {
    uint64_t limit = call->shared->limits->message_bytes;
    return size <= limit ||
           fail(&call->failure, RESOURCE_EXHAUSTED,
                "the body %s %" PRIu64 " bytes, but the limit is %" PRIu64 " (--max-message-bytes)",
                measure, size, limit);
}

static enum MHD_Result on_headers(http_connection *self, const char *verb, const char *path) {
    http_request *request = &self->request;
    route_find(&self->found, verb, path);
    begin_request(self);
    if (!check_framing(self)) {
        interrupt(self);
        return MHD_YES;
    }
    const char *token = request_header(request, MHD_HTTP_HEADER_AUTHORIZATION);
    uint64_t size = declared_size(request);
    bool is_admitted = check_origin(self) && check_route(self, verb, path) &&
                       call_admit(&request->call, token, token ? strlen(token) : 0) &&
                       check_encoding(self);
    bool fits = size == UNKNOWN_SIZE || check_size(&request->call, size, "has");
    if (is_admitted && fits && size != UNKNOWN_SIZE && request->call.method->role != ROLE_NONE)
        byte_buffer_reserve(&request->received,
                            size < RESERVED_BODY_BYTES ? size : RESERVED_BODY_BYTES);
    if (size == 0 || (is_admitted && fits))
        return MHD_YES;
    const char *expectation = request_header(request, MHD_HTTP_HEADER_EXPECT);
    if (expectation && strcasecmp(expectation, "100-continue") == 0)
        return reply_send(self); /* the client waits, and now sends no body */
    if (!fits || size > SKIPPED_BODY_BYTES)
        interrupt(self);
    return MHD_YES;
}

/* ---- The body ---- */

static void on_body(http_connection *self, const char *bytes, size_t size) {
    http_request *request = &self->request;
    rpc_call *call = &request->call;
    if (self->phase != PHASE_RECEIVING || !rpc_ok(call))
        return;
    counter_add(&call->stats->received_bytes, size);
    if (call->method->role == ROLE_NONE) /* a caller without a token gets no memory */
        return;
    if (check_size(call, request->received.size + size, "has at least"))
        byte_buffer_append(&request->received, bytes, size);
    if (request->received.failed)
        (void)fail_memory(&call->failure);
    if (!request_charge(request, 0))
        interrupt(self);
}

enum MHD_Result connection_on_request(void *worker, struct MHD_Connection *handle, const char *path,
                                      const char *verb, const char *version, const char *bytes,
                                      size_t *size, void **context) {
    (void)version, (void)context;
    http_connection *self = connection_of(handle);
    if (!self || ((http_worker *)worker)->is_stopping)
        return MHD_NO;
    if (self->phase == PHASE_IDLE)
        return on_headers(self, verb, path);
    if (*size > 0) {
        on_body(self, bytes, *size);
        *size = 0;
        return MHD_YES;
    }
    if (self->phase == PHASE_CLOSING)
        return MHD_NO;
    rpc_call *call = &self->request.call;
    if (self->phase == PHASE_RECEIVING && rpc_ok(call) && call->method->handle)
        turns_begin(self);
    return self->phase == PHASE_RUNNING ? MHD_YES : reply_send(self);
}

/* The path reaches us decoded, as a string that a NUL would cut short: "a%00b" would be "a". */
void *connection_on_url(void *worker, const char *url, struct MHD_Connection *handle) {
    (void)worker;
    http_connection *self = connection_of(handle);
    if (self)
        self->has_nul = url && strstr(url, "%00");
    return NULL;
}

/* ---- The connection ---- */

static http_connection *open_connection(http_worker *worker, struct MHD_Connection *handle) {
    int socket = info(handle, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    http_connection *self = calloc(1, sizeof *self);
    if (!self) {
        shutdown(socket, SHUT_RD);
        return NULL;
    }
    self->request.connection = handle;
    self->request.health = worker->door->settings.health;
    self->worker = worker;
    self->socket = socket;
    self->opened = self->waiting_since = clock_now();
    if (worker->keyring.files) {
        self->session = info(handle, MHD_CONNECTION_INFO_GNUTLS_SESSION)->tls_session;
        self->credentials = keyring_lend(&worker->keyring, self->session);
    }
    LIST_INSERT_HEAD(&worker->connections, self, link);
    worker->door->connections++;
    return self;
}

void connection_on_change(void *worker, struct MHD_Connection *handle, void **context,
                          enum MHD_ConnectionNotificationCode change) {
    http_connection *self = *context;
    if (change == MHD_CONNECTION_NOTIFY_STARTED) {
        *context = open_connection(worker, handle);
    } else if (self) {
        end_request(self, PHASE_IDLE);
        empty_buffers(&self->request, 0);
        credentials_release(self->credentials);
        LIST_REMOVE(self, link);
        self->worker->door->connections--;
        free(self);
        *context = NULL;
    }
}

static bool has_hung_up(const http_connection *self) {
    struct pollfd watched = {.fd = self->socket, .events = POLLRDHUP};
    return poll(&watched, 1, 0) > 0;
}

/* The time counts from the start of what we wait for. libmicrohttpd's own limit would start again
 * at each byte, so a client that drips them could stay for ever. */
static void check_idle_time(http_connection *self, nanoseconds now) {
    nanoseconds limit = self->worker->door->settings.shared->limits->idle_time;
    if (self->phase == PHASE_CLOSING && limit > LONGEST_CLOSING)
        limit = LONGEST_CLOSING;
    if (now - self->waiting_since <= limit)
        return;
    if (self->phase == PHASE_RECEIVING) {
        (void)fail(&self->request.call.failure, DEADLINE_EXCEEDED,
                   "the client has sent no whole body for %g s, which is the limit "
                   "(--idle-timeout)",
                   clock_seconds(limit));
        interrupt(self);
    }
    shutdown_at_once(self->socket); /* libmicrohttpd sees that, and cleans up */
}

/* When a client's last bytes and its close arrive together, libmicrohttpd takes the bytes and waits
 * for an event that has passed. Shutting the reading side, which has ended anyway, makes another.
 */
static void check_hang_up(http_connection *self, nanoseconds now) {
    if (now - self->waiting_since < HANG_UP_INTERVAL || now < self->next_hang_up_check)
        return;
    self->next_hang_up_check = now + HANG_UP_INTERVAL;
    if (has_hung_up(self))
        shutdown(self->socket, SHUT_RD);
}

void connection_on_tick(http_connection *self, nanoseconds now) {
    rpc_call *call = &self->request.call;
    if (self->phase == PHASE_RUNNING && (self->worker->is_stopping || has_hung_up(self))) {
        call->abandoned = true;
        (void)fail(&call->failure, CANCELLED, "the call was cancelled");
    } else if (self->phase != PHASE_RUNNING && self->phase != PHASE_DONE) {
        check_hang_up(self, now);
        check_idle_time(self, now);
    }
}
