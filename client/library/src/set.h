/* A set to scan with, and getting its list to the servers that lack it. */
#ifndef TRAWL_CLIENT_SET_H
#define TRAWL_CLIENT_SET_H

#include "call.h"

#include <pthread.h>
#include <stdatomic.h>

#define TC_PEER_SLOTS 64

/* The last time that a peer was sent the list. */
typedef struct tc_repair {
    uint64_t peer;   /* a hash of its address */
    uint64_t ticket; /* the first that was drawn after it */
    unsigned copies;
} tc_repair;

struct trawl_client_set {
    trawl_client *client;
    char *reference;          /* a name or an id */
    const trawl_list *list;   /* or NULL */
    _Atomic uint64_t tickets; /* each call draws one, which orders it against the repairs */
    pthread_mutex_t repairing;
    tc_repair repairs[TC_PEER_SLOTS];
};

/* Like tc_retry, and also answers NOT_FOUND by sending the list. May leave the route pinned. */
trawl_client_status tc_set_attempt(trawl_client_set *set, tc_route *route, tc_attempt *attempt,
                                   void *operation, trawl_client_error *error);

/* The same for a unary call, on a route of its own. */
trawl_client_status tc_set_call(trawl_client_set *set, tc_unary *unary, trawl_client_error *error);

#endif
