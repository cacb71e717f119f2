#include "monitor/http.h"

#include "shims/accept.h"

#include <microhttpd.h>

enum {
    MAX_CONNECTIONS = 64,
    IDLE_SECONDS = 30
};

static enum MHD_Result reply(struct MHD_Connection *connection, unsigned status, const char *text) {
    struct MHD_Response *response =
        MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_MUST_COPY);
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, MHD_HTTP_HEADER_CONTENT_TYPE,
                            "text/plain; version=0.0.4; charset=utf-8");
    MHD_add_response_header(response, MHD_HTTP_HEADER_ALLOW, "GET, HEAD");
    enum MHD_Result queued = MHD_queue_response(connection, status, response);
    MHD_destroy_response(response);
    return queued;
}

static enum MHD_Result answer(void *context, struct MHD_Connection *connection, const char *url,
                              const char *method, const char *version, const char *upload,
                              size_t *upload_size, void **request_state) {
    (void)version, (void)upload, (void)upload_size, (void)request_state;
    const http_server *self = context;
    if (strcmp(url, "/metrics") != 0)
        return reply(connection, MHD_HTTP_NOT_FOUND, "There is only /metrics.\n");
    if (strcmp(method, MHD_HTTP_METHOD_GET) != 0 && strcmp(method, MHD_HTTP_METHOD_HEAD) != 0)
        return reply(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "Use GET.\n");
    byte_buffer page = {0};
    self->write_page(self->context, &page);
    const char *text = byte_buffer_string(&page);
    enum MHD_Result result = page.failed ? MHD_NO : reply(connection, MHD_HTTP_OK, text);
    byte_buffer_free(&page);
    return result;
}

bool http_start(http_server *self, address *where, failure *why) {
    int listener = address_listen(where, why);
    if (listener < 0)
        return false;
    accept_exempt(listener);
    self->daemon = MHD_start_daemon(
        MHD_USE_AUTO_INTERNAL_THREAD | MHD_USE_ITC, 0, NULL, NULL, answer, self,
        MHD_OPTION_LISTEN_SOCKET, listener, MHD_OPTION_CONNECTION_LIMIT, (unsigned)MAX_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, (unsigned)IDLE_SECONDS, MHD_OPTION_END);
    return self->daemon ||
           fail(why, INTERNAL, "cannot serve metrics on '%s'", address_show(where).text);
}

void http_stop(http_server *self) {
    if (self->daemon)
        MHD_stop_daemon(self->daemon);
    self->daemon = NULL;
}
