#include "upload.h"

#include "error.h"
#include "retry.h"
#include "set_info.h"
#include "wire/buffers.h"
#include "wire/convert.h"

#include <stdlib.h>

enum {
    PIECE_BYTES = 256 << 10,
    PIECE_PATTERNS = 8192
};

bool tc_patterns_init(tc_patterns *patterns, size_t capacity) {
    /* One block: the pointers, then the messages. */
    size_t item_bytes = sizeof(void *) + sizeof(Trawl__V1__Pattern);
    *patterns = (tc_patterns){.items = calloc(capacity + 1, item_bytes), .capacity = capacity};
    if (!patterns->items)
        return false;
    Trawl__V1__Pattern *messages = (Trawl__V1__Pattern *)(patterns->items + capacity);
    for (size_t index = 0; index < capacity; index++)
        patterns->items[index] = &messages[index];
    return true;
}

void tc_patterns_fill(tc_patterns *patterns, const trawl_list *list, size_t first,
                      size_t max_bytes) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    patterns->count = 0;
    for (size_t bytes = 0;
         patterns->count < patterns->capacity && bytes < max_bytes &&
         trawl_list_get(list, first + patterns->count, &pattern, NULL) == TRAWL_OK;) {
        Trawl__V1__Pattern *message = patterns->items[patterns->count++];
        wire_pattern_to_message(&pattern, message);
        wire_pattern_guard(message);
        bytes += trawl__v1__pattern__get_packed_size(message);
    }
}

static trawl_client_status send_whole(tc_upload *upload, const tc_patterns *piece, tc_route *route,
                                      trawl_client_error *error) {
    Trawl__V1__CompilePatternsRequest request = TRAWL__V1__COMPILE_PATTERNS_REQUEST__INIT;
    request.name = (char *)upload->name;
    request.patterns = piece->items;
    request.n_patterns = piece->count;
    tc_unary unary = {WIRE_MATCHER_PATH("CompilePatterns"), &request.base,
                      &trawl__v1__compile_patterns_response__descriptor, NULL};
    trawl_client_status status = tc_attempt_unary(&unary, route, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    Trawl__V1__CompilePatternsResponse *reply = unary.reply;
    return tc_set_info_adopt(reply, reply->set, &upload->info, error);
}

static trawl_client_status send_pieces(tc_upload *upload, tc_patterns *piece, tc_route *route,
                                       trawl_client_error *error) {
    Trawl__V1__UploadPatternsRequest request = TRAWL__V1__UPLOAD_PATTERNS_REQUEST__INIT;
    request.name = (char *)upload->name;
    request.patterns = piece->items;
    request.pattern_count = trawl_list_count(upload->list);
    tc_call call;
    tc_call_open(&call, route, WIRE_MATCHER_PATH("UploadPatterns"), route->deadline);
    size_t sent = 0;
    /* A server that refuses the list ends the call, and so the receive, before it has it all. */
    do {
        request.n_patterns = piece->count;
        sent += piece->count;
        tc_call_send(&call, &request.base, sent == trawl_list_count(upload->list));
        if (!call.has_received)
            tc_call_receive(&call, true);
        tc_patterns_fill(piece, upload->list, sent, PIECE_BYTES);
        while (call.sending && call.receiving)
            tc_call_wait(&call, route->deadline);
    } while (piece->count > 0 && call.receiving);

    void *reply;
    trawl_client_status status =
        tc_call_conclude(&call, &trawl__v1__upload_patterns_response__descriptor, &reply, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    return tc_set_info_adopt(reply, ((Trawl__V1__UploadPatternsResponse *)reply)->set,
                             &upload->info, error);
}

trawl_client_status tc_attempt_upload(void *operation, tc_route *route, trawl_client_error *error) {
    tc_upload *upload = operation;
    size_t count = trawl_list_count(upload->list);
    tc_patterns piece;
    if (!tc_patterns_init(&piece, count < PIECE_PATTERNS ? count : PIECE_PATTERNS))
        return tc_fail_memory(error);
    tc_patterns_fill(&piece, upload->list, 0, PIECE_BYTES);
    trawl_client_status status = piece.count == count ? send_whole(upload, &piece, route, error)
                                                      : send_pieces(upload, &piece, route, error);
    free(piece.items);
    return status;
}

trawl_client_status trawl_client_compile(trawl_client *client, const trawl_list *list,
                                         const char *name, trawl_client_set_info **info,
                                         trawl_client_error *error) {
    if (info)
        *info = NULL;
    if (!client || !list)
        return tc_fail_null(error, "client or list");
    if (name && !*name)
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, "the set's name is empty");
    tc_upload upload = {.list = list, .name = name};
    tc_route route = tc_route_new(client);
    trawl_client_status status = name ? tc_try_once(&route, tc_attempt_upload, &upload, error)
                                      : tc_retry(&route, tc_attempt_upload, &upload, error);
    if (info)
        *info = upload.info;
    else
        trawl_client_set_info_free(upload.info);
    return status;
}
