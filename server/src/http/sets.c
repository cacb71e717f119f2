#include "http/sets.h"

#include "codec/writer.h"
#include "http/patch.h"
#include "http/upload.h"
#include "service/messages.h"

#include <common/json_fields.h>
#include <wire/buffers.h>
#include <wire/convert.h>

enum {
    PATTERN_WORK = 512
};

/* Opens an object with the members that `trawl sets show --json` prints. */
static void append_set(byte_buffer *out, const Trawl__V1__PatternSet *set) {
    static const char *const sources[] = {"unknown", "cache", "memory", "stored", "file"};
    json_append_text(out, "{\"id\":", set->id);
    json_append_text(out, ",\"name\":", *set->name ? set->name : NULL);
    json_append_number(out, ",\"version\":", set->version);
    json_append_number(out, ",\"pattern_count\":", set->pattern_count);
    json_append_number(out, ",\"bytes\":", set->bytes);
    json_append_number(out, ",\"max_match_bytes\":", set->max_match_bytes);
    json_append_text(out, ",\"source\":", sources[set->source]);
    json_append_text(out, ",\"strategy\":", set->strategy);
    json_append_text(out, ",\"strategy_reason\":", set->strategy_reason);
}

/* The message in rpc_output, for wire_free. NULL if the call has failed. */
static void *take_response(rpc_call *call, const ProtobufCMessageDescriptor *type) {
    if (!call_charge(call))
        return NULL;
    piece packed = piece_of_buffer(rpc_output(call));
    void *response = protobuf_c_message_unpack(type, NULL, packed.size, packed.data);
    if (!response)
        (void)fail_memory(rpc_failure(call));
    return response;
}

static bool forward(http_request *request, rpc_handler *handle, matcher *service,
                    const ProtobufCMessage *message) {
    write_fields(&request->message, message);
    return request_forward(request, handle, service, NO_INPUT);
}

/* ---- Describing ---- */

static void reply_with_sets(http_request *request) {
    Trawl__V1__ListSetsResponse *response =
        take_response(&request->call, &trawl__v1__list_sets_response__descriptor);
    if (!response)
        return;
    byte_buffer *out = &request->json;
    byte_buffer_append_string(out, "{\"sets\":[");
    for (size_t index = 0; index < response->n_sets; index++) {
        append_set(out, response->sets[index]);
        byte_buffer_append_string(out, index + 1 < response->n_sets ? "}," : "}");
    }
    json_append_text(out, "],\"next_page_token\":", response->next_page_token);
    request_reply_json(request);
    wire_free(response);
}

void route_list_sets(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    if (parameters_read(&asked, request, TAKES_PAGE)) {
        Trawl__V1__ListSetsRequest message = TRAWL__V1__LIST_SETS_REQUEST__INIT;
        message.page_size = (uint32_t)asked.page_size;
        message.page_token = (char *)asked.page_token;
        if (forward(request, handle_list_sets, service, &message.base))
            reply_with_sets(request);
    }
    parameters_free(&asked);
}

static void append_patterns(http_request *request, const Trawl__V1__GetSetResponse *response,
                            bool hex) {
    byte_buffer *out = &request->json;
    byte_buffer_append_string(out, ",\"patterns\":[");
    for (size_t index = 0; index < response->n_patterns; index++) {
        trawl_pattern pattern;
        trawl_error error;
        if (!wire_pattern_from_message(response->patterns[index], &pattern, &error))
            (void)fail_engine(&request->call.failure, &error);
        if (!rpc_pace(&request->call, PATTERN_WORK + response->patterns[index]->literal.len))
            return;
        if (!*pattern.label)
            pattern.label = NULL;
        byte_buffer_append_string(out, index > 0 ? "," : "");
        json_append_pattern(out, &pattern, hex);
    }
    json_append_text(out, "],\"next_page_token\":", response->next_page_token);
}

static void reply_with_set(http_request *request, const parameters *asked) {
    Trawl__V1__GetSetResponse *response =
        take_response(&request->call, &trawl__v1__get_set_response__descriptor);
    if (!response)
        return;
    append_set(&request->json, response->set);
    if (*asked->tag)
        byte_buffer_append_string(&request->json,
                                  response->has_tag ? ",\"has_tag\":true" : ",\"has_tag\":false");
    if (asked->page_size > 0)
        append_patterns(request, response, asked->hex);
    request_reply_json(request);
    wire_free(response);
}

void route_get_set(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    if (parameters_read(&asked, request, TAKES_PAGE | TAKES_DETAIL)) {
        Trawl__V1__GetSetRequest message = TRAWL__V1__GET_SET_REQUEST__INIT;
        message.set = (char *)request->set;
        message.page_size = (uint32_t)asked.page_size;
        message.page_token = (char *)asked.page_token;
        message.tag = (char *)asked.tag;
        if (forward(request, handle_get_set, service, &message.base))
            reply_with_set(request, &asked);
    }
    parameters_free(&asked);
}

/* ---- Changing ---- */

static void reply_with_change(http_request *request, const upload *change) {
    write_set(rpc_output(&request->call), &change->result);
    Trawl__V1__CompilePatternsResponse *response =
        take_response(&request->call, &trawl__v1__compile_patterns_response__descriptor);
    if (!response)
        return;
    append_set(&request->json, response->set);
    if (change->update.name) {
        json_append_number(&request->json, ",\"added\":", change->update.added);
        json_append_number(&request->json, ",\"removed\":", change->update.removed);
    }
    request_reply_json(request);
    wire_free(response);
}

void route_put_set(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    upload change = {0};
    if (parameters_read(&asked, request, TAKES_LIST | TAKES_FILE) &&
        (!*request->set || name_check(request->set, "the name", rpc_failure(call))) &&
        upload_open(&change, request, service, &asked) && upload_take_body(&change) &&
        upload_put(&change))
        reply_with_change(request, &change);
    upload_close(&change);
    parameters_free(&asked);
}

static bool apply_patch(upload *change, patch *body) {
    body->expected_version = change->asked->expected_version;
    if (!patch_read(body, change->request))
        return false;
    change->asked->expected_version = body->expected_version;
    change->asked->list.format = PATTERN_FORMAT_JSONL;
    if (body->add.size > 0)
        change->patterns = (uploaded_file){"add", piece_of_buffer(&body->add)};
    if (body->remove.size > 0)
        change->removals = (uploaded_file){"remove", piece_of_buffer(&body->remove)};
    return upload_update(change);
}

void route_patch_set(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    upload change = {0};
    patch body = {0};
    if (parameters_read(&asked, request, TAKES_LIST | TAKES_VERSION) &&
        name_check(request->set, "the name", rpc_failure(call)) &&
        upload_open(&change, request, service, &asked) && apply_patch(&change, &body))
        reply_with_change(request, &change);
    patch_free(&body);
    upload_close(&change);
    parameters_free(&asked);
}

void route_delete_set(rpc_call *call, void *service) {
    http_request *request = request_of(call);
    parameters asked;
    /* Ignoring a body that says "expected_version" would delete what the client meant to keep. */
    if (request->body.size > 0)
        (void)fail(rpc_failure(call), INVALID_ARGUMENT,
                   "DELETE takes no body; expected_version goes in the query");
    if (parameters_read(&asked, request, TAKES_VERSION)) {
        Trawl__V1__DeleteSetRequest message = TRAWL__V1__DELETE_SET_REQUEST__INIT;
        message.set = (char *)request->set;
        message.expected_version = asked.expected_version;
        if (forward(request, handle_delete_set, service, &message.base)) {
            json_append_text(&request->json, "{\"deleted\":", request->set);
            request_reply_json(request);
        }
    }
    parameters_free(&asked);
}
