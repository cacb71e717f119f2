#include "http/problem.h"

#include <common/json_fields.h>
#include <microhttpd.h>
#include <wire/buffers.h>

/* gRPC has one code for every limit, where HTTP tells a client whether to wait, to ask for room,
 * or to send less. Each message about a limit names its flag. */
static unsigned status_of_limit(const char *message) {
    static const struct {
        const char *words;
        unsigned status;
    } causes[] = {{"--max-calls", MHD_HTTP_TOO_MANY_REQUESTS},
                  {"--max-compiles", MHD_HTTP_TOO_MANY_REQUESTS},
                  {"--max-buffer-memory", MHD_HTTP_TOO_MANY_REQUESTS},
                  {"--max-sets", MHD_HTTP_INSUFFICIENT_STORAGE},
                  {"--max-set-memory", MHD_HTTP_INSUFFICIENT_STORAGE},
                  {"--max-compile-memory", MHD_HTTP_INSUFFICIENT_STORAGE},
                  {"No space left", MHD_HTTP_INSUFFICIENT_STORAGE},
                  {"quota exceeded", MHD_HTTP_INSUFFICIENT_STORAGE},
                  {"out of memory", MHD_HTTP_SERVICE_UNAVAILABLE}};
    for (size_t index = 0; index < sizeof causes / sizeof *causes; index++)
        if (strstr(message, causes[index].words))
            return causes[index].status;
    return MHD_HTTP_CONTENT_TOO_LARGE;
}

static unsigned status_of(const failure *why) {
    switch (why->code) {
    case FAILURE_INVALID_ARGUMENT:
    case FAILURE_OUT_OF_RANGE:
        return MHD_HTTP_BAD_REQUEST;
    case FAILURE_UNAUTHENTICATED:
        return MHD_HTTP_UNAUTHORIZED;
    case FAILURE_PERMISSION_DENIED:
        return MHD_HTTP_FORBIDDEN;
    case FAILURE_NOT_FOUND:
        return MHD_HTTP_NOT_FOUND;
    case FAILURE_DEADLINE_EXCEEDED:
        return MHD_HTTP_REQUEST_TIMEOUT;
    case FAILURE_ABORTED:
    case FAILURE_ALREADY_EXISTS:
    case FAILURE_FAILED_PRECONDITION:
        return MHD_HTTP_CONFLICT;
    case FAILURE_RESOURCE_EXHAUSTED:
        return status_of_limit(why->message);
    case FAILURE_UNIMPLEMENTED:
        return MHD_HTTP_NOT_IMPLEMENTED;
    case FAILURE_CANCELLED:
    case FAILURE_UNAVAILABLE:
        return MHD_HTTP_SERVICE_UNAVAILABLE;
    default:
        return MHD_HTTP_INTERNAL_SERVER_ERROR;
    }
}

void problem_reply(http_request *request) {
    const failure *why = &request->call.failure;
    unsigned status = request->reply.status ? request->reply.status : status_of(why);
    byte_buffer *out = &request->json;
    byte_buffer_free(out);
    json_append_text(out,
                     "{\"type\":\"about:blank\",\"title\":", MHD_get_reason_phrase_for(status));
    json_append_number(out, ",\"status\":", status);
    json_append_text(out, ",\"code\":", wire_status_name(why->code));
    json_append_text(out, ",\"detail\":", why->message);
    byte_buffer_append_string(out, "}\n");
    request->reply = (http_reply){.status = status,
                                  .type = "application/problem+json",
                                  .body = out->failed ? NO_INPUT : piece_of_buffer(out)};
}
