/* The calls that create, change, describe and delete sets, and the health check. */
#include "error.h"
#include "retry.h"
#include "set.h"
#include "set_info.h"
#include "upload.h"
#include "wire/buffers.h"
#include "wire/convert.h"

#include <grpc/health/v1/health.pb-c.h>
#include <stdlib.h>

enum {
    PAGE_PATTERNS = 65536
};

static trawl_client_status call_once(trawl_client *client, tc_unary *unary,
                                     trawl_client_error *error) {
    tc_route route = tc_route_new(client);
    return tc_attempt_unary(unary, &route, error);
}

static trawl_client_status call_with_retries(trawl_client *client, tc_unary *unary,
                                             trawl_client_error *error) {
    tc_route route = tc_route_new(client);
    return tc_retry(&route, tc_attempt_unary, unary, error);
}

trawl_client_status trawl_client_health(trawl_client *client, const char *service, int *serving,
                                        trawl_client_error *error) {
    if (!client || !serving)
        return tc_fail_null(error, "client or serving");
    Grpc__Health__V1__HealthCheckRequest request = GRPC__HEALTH__V1__HEALTH_CHECK_REQUEST__INIT;
    request.service = (char *)service;
    tc_unary unary = {WIRE_HEALTH_PATH("Check"), &request.base,
                      &grpc__health__v1__health_check_response__descriptor, NULL};
    trawl_client_status status = call_with_retries(client, &unary, error);
    const Grpc__Health__V1__HealthCheckResponse *reply = unary.reply;
    *serving =
        reply && reply->status == GRPC__HEALTH__V1__HEALTH_CHECK_RESPONSE__SERVING_STATUS__SERVING;
    wire_free(unary.reply);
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
    trawl_client_status status = name ? tc_attempt_upload(&upload, &route, error)
                                      : tc_retry(&route, tc_attempt_upload, &upload, error);
    if (info)
        *info = upload.info;
    else
        trawl_client_set_info_free(upload.info);
    return status;
}

static bool describe_change(const trawl_client_change *change,
                            Trawl__V1__UpdatePatternsRequest *request) {
    request->expected_version = change->expected_version;
    if (change->add) {
        tc_patterns added;
        if (!tc_patterns_init(&added, trawl_list_count(change->add)))
            return false;
        tc_patterns_fill(&added, change->add, 0, SIZE_MAX);
        request->add = added.items;
        request->n_add = added.count;
    }
    if (change->remove) {
        request->remove = calloc(trawl_list_count(change->remove) + 1, sizeof *request->remove);
        if (!request->remove)
            return false;
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        while (trawl_list_get(change->remove, request->n_remove, &pattern, NULL) == TRAWL_OK)
            request->remove[request->n_remove++] =
                (ProtobufCBinaryData){pattern.literal_size, (uint8_t *)pattern.literal};
    }
    return true;
}

trawl_client_status trawl_client_update(trawl_client *client, const char *name,
                                        const trawl_client_change *change,
                                        trawl_client_set_info **info, trawl_client_error *error) {
    if (info)
        *info = NULL;
    if (!client || !name)
        return tc_fail_null(error, "client or name");
    trawl_client_change known;
    trawl_client_status status =
        tc_read_struct(&known, sizeof known, change, "trawl_client_change", error);
    if (status != TRAWL_CLIENT_OK)
        return status;

    Trawl__V1__UpdatePatternsRequest request = TRAWL__V1__UPDATE_PATTERNS_REQUEST__INIT;
    request.name = (char *)name;
    tc_unary unary = {WIRE_MATCHER_PATH("UpdatePatterns"), &request.base,
                      &trawl__v1__update_patterns_response__descriptor, NULL};
    status = describe_change(&known, &request) ? call_once(client, &unary, error)
                                               : tc_fail_memory(error);
    free(request.add);
    free(request.remove);
    if (status != TRAWL_CLIENT_OK)
        return status;
    Trawl__V1__UpdatePatternsResponse *reply = unary.reply;
    status = tc_set_info_adopt(reply, reply->set, info, error);
    if (info && *info) {
        (*info)->added = reply->added;
        (*info)->removed = reply->removed;
    }
    return status;
}

trawl_client_status trawl_client_delete(trawl_client *client, const char *name_or_id,
                                        uint64_t expected_version, trawl_client_error *error) {
    if (!client || !name_or_id)
        return tc_fail_null(error, "client or name_or_id");
    Trawl__V1__DeleteSetRequest request = TRAWL__V1__DELETE_SET_REQUEST__INIT;
    request.set = (char *)name_or_id;
    request.expected_version = expected_version;
    tc_unary unary = {WIRE_MATCHER_PATH("DeleteSet"), &request.base,
                      &trawl__v1__delete_set_response__descriptor, NULL};
    trawl_client_status status = call_once(client, &unary, error);
    wire_free(unary.reply);
    return status;
}

trawl_client_status trawl_client_list_sets(trawl_client *client, trawl_client_on_set on_set,
                                           void *context, trawl_client_error *error) {
    if (!client || !on_set)
        return tc_fail_null(error, "client or on_set");
    Trawl__V1__ListSetsRequest request = TRAWL__V1__LIST_SETS_REQUEST__INIT;
    Trawl__V1__ListSetsResponse *page = NULL;
    trawl_client_status status;
    do {
        request.page_token = page ? page->next_page_token : NULL;
        tc_unary unary = {WIRE_MATCHER_PATH("ListSets"), &request.base,
                          &trawl__v1__list_sets_response__descriptor, NULL};
        status = call_with_retries(client, &unary, error);
        wire_free(page);
        page = unary.reply;
        for (size_t index = 0; status == TRAWL_CLIENT_OK && index < page->n_sets; index++) {
            trawl_client_set_info info = tc_set_info_view(page->sets[index]);
            if (on_set(context, &info) != 0)
                status = tc_stop(error);
        }
    } while (status == TRAWL_CLIENT_OK && *page->next_page_token);
    wire_free(page);
    return status;
}

static trawl_client_status append_page(trawl_list *list, const Trawl__V1__GetSetResponse *page,
                                       trawl_client_error *error) {
    for (size_t index = 0; index < page->n_patterns; index++) {
        trawl_pattern pattern;
        trawl_error cause;
        if (wire_pattern_from_message(page->patterns[index], &pattern, &cause) &&
            trawl_list_add(list, &pattern, &cause) == TRAWL_OK)
            continue;
        if (cause.status == TRAWL_ERROR_MEMORY)
            return tc_fail_memory(error);
        return tc_fail(error, TRAWL_CLIENT_UNIMPLEMENTED,
                       "this release cannot read pattern %zu of the set: %s",
                       trawl_list_count(list), cause.message);
    }
    if (!*page->next_page_token && page->set && page->set->pattern_count != trawl_list_count(list))
        return tc_fail_reply(error, "lacks some of the set's patterns");
    return TRAWL_CLIENT_OK;
}

/* Reads the patterns into `list` if that is not NULL. */
static trawl_client_status get_set(trawl_client_set *set, trawl_list *list,
                                   trawl_client_set_info **info, trawl_client_error *error) {
    Trawl__V1__GetSetRequest request = TRAWL__V1__GET_SET_REQUEST__INIT;
    request.set = set->reference;
    request.page_size = list ? PAGE_PATTERNS : 0;
    Trawl__V1__GetSetResponse *page = NULL;
    trawl_client_status status;
    do {
        request.page_token = page ? page->next_page_token : NULL;
        tc_unary unary = {WIRE_MATCHER_PATH("GetSet"), &request.base,
                          &trawl__v1__get_set_response__descriptor, NULL};
        status = tc_set_call(set, &unary, error);
        wire_free(page);
        page = unary.reply;
        if (status == TRAWL_CLIENT_OK && list)
            status = append_page(list, page, error);
    } while (status == TRAWL_CLIENT_OK && list && *page->next_page_token);
    if (status == TRAWL_CLIENT_OK)
        return tc_set_info_adopt(page, page->set, info, error);
    wire_free(page);
    return status;
}

trawl_client_status trawl_client_set_describe(trawl_client_set *set, trawl_client_set_info **info,
                                              trawl_list **patterns, trawl_client_error *error) {
    if (info)
        *info = NULL;
    if (patterns)
        *patterns = NULL;
    if (!set)
        return tc_fail_null(error, "set");
    trawl_list *list = NULL;
    if (patterns && trawl_list_new(&list, NULL) != TRAWL_OK)
        return tc_fail_memory(error);
    trawl_client_status status = get_set(set, list, info, error);
    if (status == TRAWL_CLIENT_OK && patterns)
        *patterns = list;
    else
        trawl_list_free(list);
    return status;
}

trawl_client_status trawl_client_set_has_tag(trawl_client_set *set, const char *tag, int *has_tag,
                                             trawl_client_error *error) {
    if (!set || !tag || !has_tag)
        return tc_fail_null(error, "set, tag or has_tag");
    Trawl__V1__GetSetRequest request = TRAWL__V1__GET_SET_REQUEST__INIT;
    request.set = set->reference;
    request.tag = (char *)tag;
    tc_unary unary = {WIRE_MATCHER_PATH("GetSet"), &request.base,
                      &trawl__v1__get_set_response__descriptor, NULL};
    trawl_client_status status = tc_set_call(set, &unary, error);
    const Trawl__V1__GetSetResponse *reply = unary.reply;
    *has_tag = reply && reply->has_tag;
    wire_free(unary.reply);
    return status;
}
