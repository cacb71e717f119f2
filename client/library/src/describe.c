/* Asking a server about one set. */
#include "error.h"
#include "set.h"
#include "set_info.h"
#include "wire/buffers.h"
#include "wire/convert.h"

enum {
    PAGE_PATTERNS = 65536
};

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
