/* Turns the address that a user wrote into a target for gRPC. */
#ifndef TRAWL_CLIENT_ADDRESS_H
#define TRAWL_CLIENT_ADDRESS_H

#include "trawl_client.h"

typedef struct tc_target {
    char *uri;       /* for grpc_channel_create */
    char *authority; /* HOST:PORT, the name that the server's certificate must carry */
} tc_target;

/* Free the target after a failure too. */
trawl_client_status tc_target_parse(const char *address, tc_target *target,
                                    trawl_client_error *error);
void tc_target_free(tc_target *target);

#endif
