#include "http/internal.h"
#include "http/problem.h"

#include <inttypes.h>

/* The page loads its own three files and calls its own server. Nothing else may run or be fetched,
 * and no string can become markup. */
static const char page_policy[] =
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; "
    "require-trusted-types-for 'script'";

typedef void header_writer(void *target, const char *name, const char *value);

static void write_guest_headers(const http_connection *self, header_writer *put, void *target) {
    put(target, "Access-Control-Allow-Origin", request_header(&self->request, "Origin"));
    put(target, "Access-Control-Expose-Headers", "Trawl-Set-Id, Trawl-Match-Count");
    put(target, "Vary", "Origin");
    if (self->request.reply.status == MHD_HTTP_NO_CONTENT) { /* the answer to a preflight */
        put(target, "Access-Control-Allow-Methods", self->found.verbs);
        put(target, "Access-Control-Allow-Headers",
            "Authorization, Content-Type, Content-Encoding");
        put(target, "Access-Control-Max-Age", "600");
    }
}

static void write_headers(const http_connection *self, header_writer *put, void *target) {
    const http_reply *reply = &self->request.reply;
    if (reply->type)
        put(target, "Content-Type", reply->type);
    put(target, "X-Content-Type-Options", "nosniff");
    const char *verb = self->found.route->verb;
    if (!verb || strcmp(verb, MHD_HTTP_METHOD_GET) == 0) /* caches keep no other replies */
        put(target, "Cache-Control", "no-store");
    if (self->found.route->method.role == ROLE_NONE) {
        put(target, "Content-Security-Policy", page_policy);
        put(target, "Referrer-Policy", "same-origin");
    }
    if (*reply->set_id) {
        char count[24];
        snprintf(count, sizeof count, "%" PRIu64, reply->match_count);
        put(target, "Trawl-Set-Id", reply->set_id);
        put(target, "Trawl-Match-Count", count);
    }
    if (reply->status == MHD_HTTP_UNAUTHORIZED)
        put(target, "WWW-Authenticate", "Bearer");
    if (reply->status == MHD_HTTP_METHOD_NOT_ALLOWED || reply->status == MHD_HTTP_NO_CONTENT)
        put(target, "Allow", self->found.verbs);
    if (reply->status == MHD_HTTP_TOO_MANY_REQUESTS)
        put(target, "Retry-After", "1");
    if (self->is_guest)
        write_guest_headers(self, put, target);
}

static void add_to_response(void *response, const char *name, const char *value) {
    MHD_add_response_header(response, name, value);
}

static bool is_last_reply(const http_connection *self) {
    nanoseconds max_age = self->request.call.shared->limits->connection_age;
    return self->worker->door->is_draining ||
           (max_age > 0 && self->waiting_since - self->opened > max_age);
}

enum MHD_Result reply_send(http_connection *self) {
    http_request *request = &self->request;
    http_reply *reply = &request->reply;
    if (!rpc_ok(&request->call))
        problem_reply(request);
    self->phase = PHASE_REPLYING;
    self->waiting_since = clock_now();
    counter_add(&request->call.stats->sent_bytes, reply->body.size);
    struct MHD_Response *response = MHD_create_response_from_buffer(
        reply->body.size, (void *)reply->body.data, MHD_RESPMEM_PERSISTENT);
    if (!response)
        return MHD_NO;
    write_headers(self, add_to_response, response);
    if (is_last_reply(self))
        add_to_response(response, "Connection", "close");
    enum MHD_Result queued = MHD_queue_response(
        request->connection, reply->status ? reply->status : MHD_HTTP_OK, response);
    MHD_destroy_response(response);
    return queued;
}

static void add_to_text(void *text, const char *name, const char *value) {
    byte_buffer_append_string(text, name);
    byte_buffer_append_string(text, ": ");
    byte_buffer_append_string(text, value);
    byte_buffer_append_string(text, "\r\n");
}

/* libmicrohttpd takes no reply in the middle of a body. Before one it does, but then closes at
 * once, and a client that is still sending sees a reset in place of the reason. So this reply is
 * written here. It is small and nothing else is being sent, so the socket has room for it. */
void reply_interrupt(http_connection *self) {
    const http_reply *reply = &self->request.reply;
    problem_reply(&self->request);
    char head[160];
    snprintf(head, sizeof head, "HTTP/1.1 %u %s\r\nConnection: close\r\nContent-Length: %zu\r\n",
             reply->status, MHD_get_reason_phrase_for(reply->status), reply->body.size);
    byte_buffer text = {0};
    byte_buffer_append_string(&text, head);
    write_headers(self, add_to_text, &text);
    byte_buffer_append_string(&text, "\r\n");
    byte_buffer_append(&text, reply->body.data, reply->body.size);
    if (!text.failed && self->session)
        gnutls_record_send(self->session, text.data, text.size);
    else if (!text.failed)
        send(self->socket, text.data, text.size, MSG_NOSIGNAL | MSG_DONTWAIT);
    counter_add(&self->request.call.stats->sent_bytes, reply->body.size);
    byte_buffer_free(&text);
}
