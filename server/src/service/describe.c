/* GetSet and ListSets. */
#include "codec/writer.h"
#include "service/matcher.h"
#include "service/messages.h"

#include <common/pattern.h>
#include <common/text.h>
#include <inttypes.h>
#include <stdlib.h>
#include <wire/buffers.h>
#include <wire/convert.h>

enum {
    GET_PATTERNS = 2,
    GET_NEXT_PAGE_TOKEN = 3,
    GET_HAS_TAG = 4,
    LIST_NEXT_PAGE_TOKEN = 2
};

enum {
    MAX_SETS_IN_PAGE = 1000,
    TOKEN_FIELD_BYTES = MAX_NAME_BYTES + 3, /* no token is longer than a name */
    ENTRY_WORK = 256,
    TAG_WORK = 16
};

/* The size that a page may reach before its token. */
static size_t page_room(const matcher *service) {
    uint64_t limit = service->bounds->reply_bytes;
    return (limit < WIRE_STOCK_MESSAGE_BYTES ? limit : WIRE_STOCK_MESSAGE_BYTES) -
           TOKEN_FIELD_BYTES;
}

static bool refuse_token(const char *token, failure *why) {
    return fail(why, INVALID_ARGUMENT, "page_token is '%s', which no page of this call has given",
                text_show(token).text);
}

/* A token for patterns is "ID:INDEX". */
static bool parse_token(const char *token, const live_set *set, size_t *first, failure *why) {
    *first = 0;
    if (!*token)
        return true;
    if (strcspn(token, ":") != SET_ID_LENGTH || !token[SET_ID_LENGTH])
        return refuse_token(token, why);
    if (strncmp(token, set->id, SET_ID_LENGTH) != 0)
        return fail(why, ABORTED, "the name has moved to the set %s since the page before",
                    set->id);
    const char *digits = token + SET_ID_LENGTH + 1;
    *first = strtoull(digits, NULL, 10);
    return (*digits && !digits[strspn(digits, "0123456789")] &&
            *first < trawl_list_count(trawl_set_list(set->engine))) ||
           refuse_token(token, why);
}

static void write_patterns(rpc_call *call, const matcher *service, const live_set *set,
                           size_t first, size_t page_size) {
    const trawl_list *list = trawl_set_list(set->engine);
    byte_buffer *out = rpc_output(call);
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    size_t next = first;
    for (; next - first < page_size && trawl_list_get(list, next, &pattern, NULL) == TRAWL_OK;
         next++) {
        Trawl__V1__Pattern message;
        wire_pattern_to_message(&pattern, &message);
        size_t size = bytes_field_size(trawl__v1__pattern__get_packed_size(&message));
        /* A pattern that is larger than any page goes alone, if the server's limit allows. */
        if (next > first && out->size + size > page_room(service))
            break;
        if (out->size + size + TOKEN_FIELD_BYTES > service->bounds->reply_bytes)
            (void)fail(rpc_failure(call), RESOURCE_EXHAUSTED,
                       "pattern %zu has %zu bytes, too many for a response of %" PRIu64
                       " (--max-reply-bytes)",
                       next, size, service->bounds->reply_bytes);
        if (!rpc_pace(call, ENTRY_WORK + size))
            return;
        write_message(out, GET_PATTERNS, &message.base);
    }
    if (next < trawl_list_count(list)) {
        char token[MAX_NAME_BYTES];
        snprintf(token, sizeof token, "%s:%zu", set->id, next);
        write_string(out, GET_NEXT_PAGE_TOKEN, token);
    }
}

static bool has_tag(rpc_call *call, const live_set *set, const char *tag) {
    const trawl_list *list = trawl_set_list(set->engine);
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    for (size_t next = 0; trawl_list_get(list, next, &pattern, NULL) == TRAWL_OK &&
                          rpc_pace(call, TAG_WORK * (1 + pattern.tag_count));
         next++)
        if (pattern_has_tag(&pattern, tag))
            return true;
    return false;
}

void handle_get_set(rpc_call *call, void *service) {
    Trawl__V1__GetSetRequest *request =
        read_small_request(call, &trawl__v1__get_set_request__descriptor);
    if (!request)
        return;
    set_view view = {0};
    size_t first;
    if ((request->page_size == 0 || rpc_require(call, ROLE_ADMIN, "read a set's patterns")) &&
        catalog_find(((matcher *)service)->sets, request->set, &view, rpc_failure(call)) &&
        parse_token(request->page_token, view.set, &first, rpc_failure(call))) {
        write_set(rpc_output(call), &view);
        write_number(rpc_output(call), GET_HAS_TAG,
                     *request->tag && has_tag(call, view.set, request->tag));
        if (request->page_size > 0)
            write_patterns(call, service, view.set, first, request->page_size);
    }
    live_set_release(view.set);
    wire_free(request);
}

/* A token for sets is the name or the id of the last one sent. */
static void write_sets(byte_buffer *out, size_t room, const set_view *views, size_t count,
                       size_t page_size) {
    size_t written = 0;
    for (; written < count && written < page_size; written++) {
        size_t before = out->size;
        write_set(out, &views[written]);
        if (written > 0 && out->size > room) {
            out->size = before;
            break;
        }
    }
    if (written < count) {
        const set_view *last = &views[written - 1];
        write_string(out, LIST_NEXT_PAGE_TOKEN, *last->name ? last->name : last->set->id);
    }
}

static bool list_sets(rpc_call *call, matcher *service, const char *token, size_t page_size) {
    failure ignored = {0};
    if (*token && !set_id_is_valid(token) && !name_check(token, "page_token", &ignored))
        return refuse_token(token, rpc_failure(call));
    if (page_size == 0 || page_size > MAX_SETS_IN_PAGE)
        page_size = MAX_SETS_IN_PAGE;
    set_view *views = malloc((page_size + 1) * sizeof *views); /* one more tells if any follow */
    if (!views)
        return fail_memory(rpc_failure(call));
    size_t count = catalog_page(service->sets, token, views, page_size + 1);
    write_sets(rpc_output(call), page_room(service), views, count, page_size);
    for (size_t index = 0; index < count; index++)
        live_set_release(views[index].set);
    free(views);
    return true;
}

void handle_list_sets(rpc_call *call, void *service) {
    Trawl__V1__ListSetsRequest *request =
        read_small_request(call, &trawl__v1__list_sets_request__descriptor);
    if (request) {
        list_sets(call, service, request->page_token, request->page_size);
        wire_free(request);
    }
}
