/* Sending the list over the balanced channel and calling again does not work: with two replicas
 * the list always goes to one and the call to the other. So the list and the repeated call go
 * straight to the server that answered NOT_FOUND. If that address soon lacks the list again, it is
 * a proxy with several servers behind it, and it gets twice as many copies in a row as the last
 * time, until a run of copies has reached them all. */
#include "set.h"

#include "error.h"
#include "retry.h"
#include "upload.h"

#include <stdlib.h>
#include <string.h>

enum {
    MAX_REPAIRS = 16, /* for one call */
    MAX_COPIES = 32,
    SOON_CALLS = 256
};

static uint64_t hash_text(const char *text) {
    uint64_t hash = 0;
    for (; *text; text++)
        hash = hash * 131 + (unsigned char)*text;
    return hash;
}

static trawl_client_status send_copy(trawl_client_set *set, tc_route *route,
                                     trawl_client_error *error) {
    tc_upload upload = {.list = set->list};
    trawl_client_status status = tc_retry(route, tc_attempt_upload, &upload, error);
    if (status == TRAWL_CLIENT_OK && strcmp(upload.info->id, set->reference) != 0)
        status = tc_fail(error, TRAWL_CLIENT_FAILED_PRECONDITION,
                         "the set's list has the id %s, not %s", upload.info->id, set->reference);
    trawl_client_set_info_free(upload.info);
    return status;
}

static trawl_client_status repair(trawl_client_set *set, tc_route *route, uint64_t ticket,
                                  trawl_client_error *error) {
    uint64_t peer = hash_text(route->peer);
    tc_repair *last = &set->repairs[peer % TC_PEER_SLOTS];
    bool known = last->copies > 0 && last->peer == peer;
    if (known && last->ticket > ticket)
        return TRAWL_CLIENT_OK; /* another thread has sent it since this call began */

    unsigned copies = 1;
    if (known && ticket - last->ticket < SOON_CALLS) {
        copies = last->copies < MAX_COPIES ? last->copies * 2 : MAX_COPIES;
        tc_route_unpin(route); /* a TCP proxy ties each connection to one server */
    } else {
        tc_route_pin(route);
    }
    for (unsigned copy = 0; copy < copies; copy++) {
        trawl_client_status status = send_copy(set, route, error);
        if (status != TRAWL_CLIENT_OK)
            return status;
    }
    *last = (tc_repair){peer, atomic_load(&set->tickets), copies};
    return TRAWL_CLIENT_OK;
}

trawl_client_status tc_set_attempt(trawl_client_set *set, tc_route *route, tc_attempt *attempt,
                                   void *operation, trawl_client_error *error) {
    for (unsigned repairs = 0;; repairs++) {
        uint64_t ticket = atomic_fetch_add(&set->tickets, 1);
        trawl_client_status status = tc_retry(route, attempt, operation, error);
        if (status != TRAWL_CLIENT_NOT_FOUND || !set->list || repairs == MAX_REPAIRS)
            return status;
        pthread_mutex_lock(&set->repairing);
        status = repair(set, route, ticket, error);
        pthread_mutex_unlock(&set->repairing);
        if (status != TRAWL_CLIENT_OK)
            return status;
    }
}

trawl_client_status tc_set_call(trawl_client_set *set, tc_unary *unary, trawl_client_error *error) {
    tc_route route = tc_route_new(set->client);
    trawl_client_status status = tc_set_attempt(set, &route, tc_attempt_unary, unary, error);
    tc_route_unpin(&route);
    return status;
}

static trawl_client_set *make_set(trawl_client *client, const char *reference,
                                  const trawl_list *list) {
    size_t size = strlen(reference) + 1;
    trawl_client_set *set = malloc(sizeof *set + size);
    if (set)
        *set = (trawl_client_set){.client = client,
                                  .reference = memcpy(set + 1, reference, size),
                                  .list = list,
                                  .repairing = PTHREAD_MUTEX_INITIALIZER};
    return set;
}

trawl_client_status trawl_client_set_new(trawl_client *client, const char *name_or_id,
                                         const trawl_list *list, trawl_client_set **set,
                                         trawl_client_error *error) {
    if (set)
        *set = NULL;
    if (!client || !set)
        return tc_fail_null(error, "client or set");
    if (!name_or_id && !list)
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, "a set needs a name, an id or a list");
    trawl_client_set_info *info = NULL;
    if (!name_or_id) {
        trawl_client_status status = trawl_client_compile(client, list, NULL, &info, error);
        if (status != TRAWL_CLIENT_OK)
            return status;
        name_or_id = info->id;
    }
    *set = make_set(client, name_or_id, list);
    trawl_client_set_info_free(info);
    return *set ? TRAWL_CLIENT_OK : tc_fail_memory(error);
}

void trawl_client_set_free(trawl_client_set *set) {
    if (set)
        pthread_mutex_destroy(&set->repairing);
    free(set);
}
