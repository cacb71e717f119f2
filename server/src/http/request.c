#include "http/request.h"

#include <microhttpd.h>
#include <strings.h>

const char *request_header(const http_request *self, const char *name) {
    return MHD_lookup_connection_value(self->connection, MHD_HEADER_KIND, name);
}

bool request_has_type(const http_request *self, const char *type) {
    const char *given = request_header(self, MHD_HTTP_HEADER_CONTENT_TYPE);
    size_t length = strlen(type);
    return given && strcspn(given, "; \t") == length && strncasecmp(given, type, length) == 0;
}

bool request_forward(http_request *self, rpc_handler *handle, matcher *service, piece input) {
    if (!request_charge(self, 0))
        return false;
    self->pieces[0] = piece_of_buffer(&self->message);
    self->pieces[1] = input;
    self->unread = rope_of(self->pieces, self->message.size + input.size);
    self->has_unread = true;
    handle(&self->call, service);
    return call_charge(&self->call);
}

void request_reply_json(http_request *self) {
    if (self->warnings.size > 0) {
        byte_buffer_append_string(&self->json, ",\"warnings\":[");
        byte_buffer_append(&self->json, self->warnings.data, self->warnings.size);
        byte_buffer_append_char(&self->json, ']');
    }
    byte_buffer_append_string(&self->json, "}\n");
    self->reply.type = "application/json";
    self->reply.body = piece_of_buffer(&self->json);
    request_charge(self, 0);
}

bool request_charge(http_request *self, size_t other_bytes) {
    if (self->message.failed || self->json.failed || self->warnings.failed)
        return fail_memory(&self->call.failure);
    self->call.door_bytes =
        self->received.size + self->message.size + self->json.size + other_bytes;
    return call_charge(&self->call);
}
