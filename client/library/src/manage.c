/* The calls that change, list and delete sets, and the health check. */
#include "error.h"
#include "retry.h"
#include "set_info.h"
#include "upload.h"
#include "wire/buffers.h"

#include <grpc/health/v1/health.pb-c.h>
#include <stdlib.h>

static trawl_client_status call_without_retries(trawl_client *client, tc_unary *unary,
                                                trawl_client_error *error) {
    tc_route route = tc_route_new(client);
    return tc_try_once(&route, tc_attempt_unary, unary, error);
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
    status = describe_change(&known, &request) ? call_without_retries(client, &unary, error)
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
    trawl_client_status status = call_without_retries(client, &unary, error);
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
