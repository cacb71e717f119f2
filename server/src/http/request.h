/* One HTTP request as its route sees it. A route turns the query and the body into the request
 * message of an RPC, runs that RPC's own handler, and turns the response into JSON or text. So
 * every rule about matching, sets, roles and limits is the one that gRPC's clients meet. */
#ifndef SERVER_HTTP_REQUEST_H
#define SERVER_HTTP_REQUEST_H

#include "rpc/door.h"
#include "service/health.h"
#include "service/matcher.h"

struct MHD_Connection;

typedef struct http_reply {
    unsigned status;  /* 0 lets the call's failure, or its success, decide */
    const char *type; /* of the body */
    piece body;       /* it must last as long as the request */
    /* A rewritten text has no room for these, so they go in headers. */
    char set_id[SET_ID_LENGTH + 1];
    uint64_t match_count;
} http_reply;

typedef struct http_request {
    rpc_call call; /* first, so that a handler's call is its request */
    struct MHD_Connection *connection;
    const health *health;
    const char *set;      /* the {name} of the path; "" if the route has none */
    byte_buffer received; /* the body as it arrives */
    piece body;           /* the same when it is whole, and inflated */

    byte_buffer message; /* the RPC's request message, but for the bytes of its input */
    piece pieces[2];     /* `message` and those bytes */
    rope unread;         /* what rpc_read gives next */
    bool has_unread;

    byte_buffer warnings; /* about a list: JSON strings with commas between */
    byte_buffer json;
    http_reply reply;
} http_request;

static inline http_request *request_of(rpc_call *call) {
    return (http_request *)call;
}

/* NULL if the request has no such header. */
const char *request_header(const http_request *self, const char *name);

/* Whether Content-Type is this type, with or without parameters. */
bool request_has_type(const http_request *self, const char *type);

/* Runs an RPC's handler. Its request is `message`, whose last field has `input` as its bytes; they
 * are not copied. The response is then in rpc_output. Returns rpc_ok. */
bool request_forward(http_request *self, rpc_handler *handle, matcher *service, piece input);

/* Ends the object that is open in `json` with the warnings, and makes it the reply. */
void request_reply_json(http_request *self);

/* Counts the buffers here against --max-buffer-memory, with `other_bytes` of the caller's. */
bool request_charge(http_request *self, size_t other_bytes);

#define NO_INPUT ((piece){(const uint8_t *)"", 0})

static inline piece piece_of_buffer(const byte_buffer *buffer) {
    return buffer->size > 0 ? (piece){(const uint8_t *)buffer->data, buffer->size} : NO_INPUT;
}

#endif
