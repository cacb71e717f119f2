#include "http/upload.h"

#include <common/json_fields.h>

bool upload_open(upload *self, http_request *request, matcher *service, parameters *asked) {
    self->request = request;
    self->asked = asked;
    return intake_open(&self->intake, &request->call, service);
}

void upload_close(upload *self) {
    if (!self->request)
        return;
    live_set_release(self->result.set);
    form_free(&self->form);
    intake_close(&self->intake);
}

static uploaded_file file_of_part(const form_part *part) {
    return (uploaded_file){part->is_given ? part->name : NULL, piece_of_buffer(&part->bytes)};
}

bool upload_take_form(upload *self, bool with_text) {
    if (!form_read(&self->form, self->request, with_text))
        return false;
    self->patterns = file_of_part(&self->form.patterns);
    self->exceptions = file_of_part(&self->form.exceptions);
    return true;
}

static pattern_format format_of_type(const http_request *request) {
    static const struct {
        const char *type;
        pattern_format format;
    } formats[] = {{"text/csv", PATTERN_FORMAT_CSV},
                   {"text/tab-separated-values", PATTERN_FORMAT_TSV},
                   {"application/json", PATTERN_FORMAT_JSONL},
                   {"application/jsonl", PATTERN_FORMAT_JSONL},
                   {"application/x-ndjson", PATTERN_FORMAT_JSONL}};
    for (size_t index = 0; index < sizeof formats / sizeof *formats; index++)
        if (request_has_type(request, formats[index].type))
            return formats[index].format;
    return PATTERN_FORMAT_AUTO;
}

bool upload_take_body(upload *self) {
    if (form_is_body_of(self->request))
        return upload_take_form(self, false);
    if (self->asked->list.format == PATTERN_FORMAT_AUTO)
        self->asked->list.format = format_of_type(self->request);
    self->patterns = (uploaded_file){"body", self->request->body};
    return true;
}

/* ---- On the background thread ---- */

static bool is_abandoned(void *call) {
    return rpc_abandoned(call);
}

static cancel_check cancel_of(const upload *self) {
    return (cancel_check){is_abandoned, &self->request->call};
}

static void keep_warning(void *warnings, const char *message) {
    json_append_text(warnings, ((byte_buffer *)warnings)->size > 0 ? "," : "", message);
}

static bool add_file(pattern_reader *reader, const uploaded_file *file) {
    return !file->name ||
           pattern_reader_add_bytes(reader, file->name, file->bytes.data, file->bytes.size);
}

static bool add_patterns(const upload *self, pattern_reader *reader) {
    if (!add_file(reader, &self->patterns))
        return false;
    pattern_reader_begin_exceptions(reader);
    const string_list *texts = &self->asked->exceptions;
    for (size_t index = 0; index < texts->count; index++)
        if (!pattern_reader_add_argument(reader, texts->items[index]))
            return false;
    return add_file(reader, &self->exceptions);
}

/* Fills one of the intake's two lists. */
static bool read_list(upload *self, pattern_options options, trawl_list **slot, failure *why) {
    const limits *bounds = self->intake.service->bounds;
    options.max_patterns = bounds->patterns;
    options.max_bytes = bounds->message_bytes;
    options.cancel = is_abandoned;
    options.cancel_context = &self->request->call;
    options.warn = keep_warning;
    options.warn_context = &self->request->warnings;
    pattern_reader *reader = pattern_reader_new(&options, why);
    if (!reader)
        return false;
    if (slot == &self->intake.removals ? add_file(reader, &self->removals)
                                       : add_patterns(self, reader))
        return intake_adopt(&self->intake, slot, pattern_reader_finish(reader), why);
    pattern_reader_free(reader);
    return false;
}

static bool read_patterns(upload *self, failure *why) {
    return read_list(self, self->asked->list, &self->intake.patterns, why);
}

/* Freeing a large list would take a worker too long. Returns `done`. */
static bool drop_patterns(upload *self, bool done) {
    trawl_list_free(self->intake.patterns);
    self->intake.patterns = NULL;
    return done;
}

static bool compile_task(void *argument, failure *why) {
    upload *self = argument;
    compile_terms terms = {.name = "", .cancel = cancel_of(self)};
    if (read_patterns(self, why))
        self->result.set =
            catalog_compile(self->intake.service->sets, self->intake.patterns, &terms, why);
    return drop_patterns(self, self->result.set != NULL);
}

static bool put_task(void *argument, failure *why) {
    upload *self = argument;
    bool done = read_patterns(self, why) &&
                catalog_put(self->intake.service->sets, self->request->set, self->intake.patterns,
                            cancel_of(self), &self->result, why);
    return drop_patterns(self, done);
}

static bool update_task(void *argument, failure *why) {
    upload *self = argument;
    /* A removal is only its bytes, so only the options that change those apply. */
    const pattern_options *given = &self->asked->list;
    pattern_options spelling = {.format = given->format,
                                .hex = given->hex,
                                .refang = given->refang,
                                .normalize = given->normalize,
                                .literal = true};
    if (!read_patterns(self, why) || !read_list(self, spelling, &self->intake.removals, why))
        return drop_patterns(self, false);
    self->update = (set_update){.name = self->request->set,
                                .add = self->intake.patterns,
                                .remove = self->intake.removals,
                                .expected_version = self->asked->expected_version};
    return drop_patterns(self, catalog_update(self->intake.service->sets, &self->update,
                                              cancel_of(self), &self->result, why));
}

bool upload_compile(upload *self) {
    return rpc_offload(&self->request->call, compile_task, self);
}

bool upload_put(upload *self) {
    return rpc_offload(&self->request->call, put_task, self);
}

bool upload_update(upload *self) {
    return rpc_offload(&self->request->call, update_task, self);
}
