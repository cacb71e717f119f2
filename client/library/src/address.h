/* Reads the address that a user wrote, and turns it into a target for gRPC. */
#ifndef TRAWL_CLIENT_ADDRESS_H
#define TRAWL_CLIENT_ADDRESS_H

#include "trawl_client.h"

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
