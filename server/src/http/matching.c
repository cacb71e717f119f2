#include "http/matching.h"

#include "codec/writer.h"
#include "http/json_reader.h"
#include "http/results.h"
#include "http/upload.h"

#include <wire/convert.h>

/* ScanRequest, ScanBatchRequest and ReplaceRequest number their fields alike. */
enum {
    REQUEST_SET = 1,
    REQUEST_DATA = 2,
    REQUEST_OPTIONS = 3
};

static void begin_scan_request(http_request *request, parameters *asked) {
    /* Unlike a gRPC client, an HTTP client has no limit of its own unless it names one. */
    uint64_t limit = request->call.shared->limits->reply_bytes;
    if (asked->max_reply_bytes == 0 || asked->max_reply_bytes > limit)
        asked->max_reply_bytes = limit;
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    options.mode = asked->mode;
    options.unit = asked->offset_unit;
    options.max_matches = asked->max_matches;
    options.tags = asked->tags.items;
    options.tag_count = asked->tags.count;
    options.decode = asked->decode;
    Trawl__V1__ScanOptions message;
    wire_scan_options_to_message(&options, &message);
    message.counts_only = asked->counts_only;
    message.include_text = asked->include_text && !asked->counts_only;
    message.max_reply_bytes = asked->max_reply_bytes;
    write_string(&request->message, REQUEST_SET, request->set);
    write_message(&request->message, REQUEST_OPTIONS, &message.base);
}

static void begin_replace_request(http_request *request, const parameters *asked) {
    trawl_rewrite_options options = TRAWL_REWRITE_OPTIONS_INIT;
    options.action = asked->action;
    options.masking = asked->masking;
    options.replacement = asked->replacement;
    options.replacement_size = asked->replacement ? strlen(asked->replacement) : 0;
    options.tags = asked->tags.items;
    options.tag_count = asked->tags.count;
    options.decode = asked->decode;
    Trawl__V1__ReplaceOptions message;
    wire_rewrite_options_to_message(&options, &message);
    write_string(&request->message, REQUEST_SET, request->set);
    write_message(&request->message, REQUEST_OPTIONS, &message.base);
}

static bool forward_text(http_request *request, rpc_handler *handle, matcher *service, piece text) {
    byte_buffer *message = &request->message;
    if (byte_buffer_reserve(message, MAX_NUMBER_FIELD_BYTES)) {
        char *end = put_tagged(message->data + message->size, REQUEST_DATA, WIRE_BYTES, text.size);
        message->size = (size_t)(end - message->data);
    }
    return request_forward(request, handle, service, text);
}

/* `takes` says whether to scan, replace or redact. */
static void match_text(http_request *request, matcher *service, unsigned takes, parameters *asked,
                       piece text) {
    if (takes & TAKES_SCAN) {
        begin_scan_request(request, asked);
        if (forward_text(request, handle_scan, service, text))
            results_reply_scan(request, asked);
    } else {
        begin_replace_request(request, asked);
        if (forward_text(request, handle_replace, service, text))
            results_reply_text(request);
    }
}

/* ---- With a named set ---- */

static void match_body(rpc_call *call, matcher *service, unsigned takes) {
    http_request *request = request_of(call);
    parameters asked;
    if (parameters_read(&asked, request, takes))
        match_text(request, service, takes, &asked, request->body);
    parameters_free(&asked);
}

void route_scan(rpc_call *call, void *service) {
    match_body(call, service, TAKES_SCAN);
}

void route_replace(rpc_call *call, void *service) {
    match_body(call, service, TAKES_REPLACE);
}

void route_redact(rpc_call *call, void *service) {
    match_body(call, service, TAKES_REDACT);
}

typedef struct batch {
    byte_buffer *message;
    size_t documents;
    bool has_documents;
} batch;

static bool read_document(json_reader *reader, size_t index, void *context) {
    batch *self = context;
    self->documents = index + 1;
    size_t mark = begin_short_field(self->message, REQUEST_DATA);
    if (!json_read_string(reader, self->message))
        return false;
    end_short_field(self->message, mark);
    return true;
}

static bool read_batch_member(json_reader *reader, const char *key, void *context) {
    batch *self = context;
    if (strcmp(key, "documents") != 0 || self->has_documents)
        return fail(rpc_failure(reader->call), INVALID_ARGUMENT,
                    "the body has the key '%s', but takes only 'documents', once; options go in "
                    "the query",
                    key);
    self->has_documents = true;
    return json_read_array(reader, key, read_document, self);
}

static bool read_batch(http_request *request, batch *self) {
    json_reader reader = {.call = &request->call, .text = request->body};
    return json_read_object(&reader, read_batch_member, self) &&
           (self->has_documents || fail(&request->call.failure, INVALID_ARGUMENT,
                                        "the body needs the key 'documents': an array of strings"));
}

void route_scan_batch(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    batch self = {.message = &request->message};
    if (parameters_read(&asked, request, TAKES_SCAN)) {
        begin_scan_request(request, &asked);
        if (read_batch(request, &self) &&
            request_forward(request, handle_scan_batch, service, NO_INPUT))
            results_reply_batch(request, &asked, self.documents);
    }
    parameters_free(&asked);
}

/* ---- With a list on trial ---- */

static void try_list(rpc_call *call, matcher *service, unsigned takes) {
    http_request *request = request_of(call);
    parameters asked;
    upload list = {0};
    if (parameters_read(&asked, request, takes | TAKES_LIST | TAKES_FILE) &&
        upload_open(&list, request, service, &asked) && upload_take_form(&list, true) &&
        upload_compile(&list)) {
        /* The handlers see a service that has this set alone. */
        matcher trial = {.bounds = service->bounds,
                         .workers = service->workers,
                         .worker_count = service->worker_count,
                         .only_set = list.result.set};
        match_text(request, &trial, takes, &asked, piece_of_buffer(&list.form.text.bytes));
    }
    upload_close(&list);
    parameters_free(&asked);
}

void route_try_scan(rpc_call *call, void *service) {
    try_list(call, service, TAKES_SCAN);
}

void route_try_replace(rpc_call *call, void *service) {
    try_list(call, service, TAKES_REPLACE);
}

void route_try_redact(rpc_call *call, void *service) {
    try_list(call, service, TAKES_REDACT);
}
