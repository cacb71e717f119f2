/* A client: its credentials and its gRPC channels. */
#ifndef TRAWL_CLIENT_CONNECTION_H
#define TRAWL_CLIENT_CONNECTION_H

#include "address.h"

#include <grpc/grpc.h>

struct trawl_client {
    tc_target target;
    grpc_channel_credentials *credentials;
    grpc_channel *channel; /* takes turns over the target's servers */
    grpc_metadata token;
    size_t token_count; /* 0 or 1 */
    uint64_t timeout_ms;
    uint32_t max_attempts;
};

/* Another channel like the client's own, to any target. */
grpc_channel *tc_channel_new(const trawl_client *client, const char *uri);

/* When the client's timeout would run out, counted from now. */
gpr_timespec tc_deadline(const trawl_client *client);

#endif
