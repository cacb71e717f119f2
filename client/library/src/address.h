/* Reads the address that a user wrote, and turns it into a target for gRPC. */
#ifndef TRAWL_CLIENT_ADDRESS_H
#define TRAWL_CLIENT_ADDRESS_H

#include "trawl_client.h"

#define TC_MAX_HOST_BYTES 255

/* One item of an address. */
typedef struct tc_endpoint {
    char host[TC_MAX_HOST_BYTES + 1];       /* without brackets; or the path of a Unix socket */
    unsigned port;                          /* 0 for a Unix socket */
    char address[TC_MAX_HOST_BYTES + 16];   /* the item in full */
    char authority[TC_MAX_HOST_BYTES + 16]; /* what the server's certificate must be made for */
} tc_endpoint;

/* Reads the first item of `*rest`, and moves that on to the next one, or to NULL. */
trawl_client_status tc_endpoint_next(const char **rest, tc_endpoint *place,
                                     trawl_client_error *error);

typedef struct tc_target {
    char *address;   /* as the user wrote it */
    char *uri;       /* for grpc_channel_create */
    char *authority; /* that of the first item */
} tc_target;

/* Free the target after a failure too. */
trawl_client_status tc_target_parse(const char *address, tc_target *target,
                                    trawl_client_error *error);
void tc_target_free(tc_target *target);

#define TC_RESOLVED_PREFIX "ipv6:"

/* Looks up all the target's names now: the prefix, then "[ADDRESS]:PORT" with commas between. NULL
 * for a Unix socket, or on failure. Free the result. */
char *tc_target_resolve(const tc_target *target);

#endif
