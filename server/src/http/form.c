#include "http/form.h"

#include <common/text.h>
#include <microhttpd.h>

enum {
    PARSER_BUFFER_BYTES = 16 << 10,
    PARSE_WORK_PER_BYTE = 4
};

typedef struct reading {
    form *form;
    bool with_text;
    failure *why;
} reading;

bool form_is_body_of(const http_request *request) {
    return request_has_type(request, MHD_HTTP_POST_ENCODING_MULTIPART_FORMDATA);
}

static form_part *part_called(const reading *self, const char *key) {
    if (strcmp(key, "patterns") == 0)
        return &self->form->patterns;
    if (strcmp(key, "exceptions") == 0)
        return &self->form->exceptions;
    return self->with_text && strcmp(key, "text") == 0 ? &self->form->text : NULL;
}

static bool add_bytes(const reading *self, const char *key, const char *file_name, piece bytes,
                      uint64_t offset) {
    form_part *part = part_called(self, key);
    if (!part)
        return fail(self->why, INVALID_ARGUMENT, "the form has the part '%s', but takes only %s",
                    text_show(key).text,
                    self->with_text ? "patterns, exceptions and text" : "patterns and exceptions");
    if (offset != part->bytes.size)
        return fail(self->why, INVALID_ARGUMENT, "the form has the part '%s' twice", key);
    const char *name = file_name && *file_name ? file_name : key;
    size_t length = strlen(name), most = sizeof part->name - 1;
    snprintf(part->name, sizeof part->name, "%s", name + (length > most ? length - most : 0));
    part->is_given = true;
    byte_buffer_append(&part->bytes, bytes.data, bytes.size);
    return !part->bytes.failed || fail_memory(self->why);
}

static enum MHD_Result on_bytes(void *context, enum MHD_ValueKind kind, const char *key,
                                const char *file_name, const char *type, const char *encoding,
                                const char *data, uint64_t offset, size_t size) {
    (void)kind, (void)type, (void)encoding;
    piece bytes = {(const uint8_t *)data, size};
    return add_bytes(context, key ? key : "", file_name, bytes, offset) ? MHD_YES : MHD_NO;
}

static bool parse(reading *self, http_request *request) {
    struct MHD_PostProcessor *parser =
        MHD_create_post_processor(request->connection, PARSER_BUFFER_BYTES, on_bytes, self);
    if (!parser)
        return fail(self->why, INVALID_ARGUMENT, "the form's Content-Type has no usable boundary");
    bool sound = true;
    for (rope left = rope_of_bytes(request->body.data, request->body.size);
         sound && left.size > 0;) {
        piece next = rope_take(&left, PARSER_BUFFER_BYTES);
        sound = MHD_post_process(parser, (const char *)next.data, next.size) == MHD_YES &&
                rpc_pace(&request->call, next.size * PARSE_WORK_PER_BYTE);
    }
    bool is_whole = MHD_destroy_post_processor(parser) == MHD_YES;
    return (sound && is_whole) ||
           fail(self->why, INVALID_ARGUMENT, "the form is malformed, or lacks its last boundary");
}

bool form_read(form *self, http_request *request, bool with_text) {
    reading parts = {self, with_text, &request->call.failure};
    if (!form_is_body_of(request)) {
        request->reply.status = MHD_HTTP_UNSUPPORTED_MEDIA_TYPE;
        return fail(parts.why, INVALID_ARGUMENT,
                    "the body must be multipart/form-data, as from curl -F patterns=@LIST -F "
                    "text=@FILE");
    }
    if (!request_charge(request, request->body.size) || !parse(&parts, request))
        return false;
    if (!self->patterns.is_given || (with_text && !self->text.is_given))
        return fail(parts.why, INVALID_ARGUMENT, "the form lacks the part '%s'",
                    self->patterns.is_given ? "text" : "patterns");
    return true;
}

void form_free(form *self) {
    byte_buffer_free(&self->patterns.bytes);
    byte_buffer_free(&self->exceptions.bytes);
    byte_buffer_free(&self->text.bytes);
}
