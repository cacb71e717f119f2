/* When all of a name's addresses fail, gRPC reports only the last failure. For "localhost" that is
 * often ::1, where nothing listens, and it hides the untrusted certificate at 127.0.0.1. So each
 * address is tried by itself, and one that has a server behind it gives the cause. */
#include "diagnose.h"

#include "wire/buffers.h"

#include <grpc/health/v1/health.pb-c.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_PROBES = 8,
    PATIENCE_MS = 2000 /* for all of them */
};

static bool says_cannot_connect(const trawl_client_error *error) {
    return strncmp(error->message, TC_CANNOT_CONNECT, strlen(TC_CANNOT_CONNECT)) == 0;
}

static bool says_nothing_listens(const trawl_client_error *error) {
    static const char *const causes[] = {"Connection refused", "unreachable", "No route to host",
                                         "Cannot assign requested address", "not supported"};
    for (size_t index = 0; index < sizeof causes / sizeof *causes; index++)
        if (says_cannot_connect(error) && strstr(error->message, causes[index]))
            return true;
    return false;
}

/* Returns whether a server is at the address, but no connection to it comes about. */
static bool probe(tc_route route, const char *address, trawl_client_error *cause) {
    char uri[sizeof route.peer];
    (void)snprintf(uri, sizeof uri, TC_RESOLVED_PREFIX "%s", address);
    route.pinned = tc_channel_new(route.client, uri);
    Grpc__Health__V1__HealthCheckRequest request = GRPC__HEALTH__V1__HEALTH_CHECK_REQUEST__INIT;
    tc_unary unary = {WIRE_HEALTH_PATH("Check"), &request.base,
                      &grpc__health__v1__health_check_response__descriptor, NULL};
    trawl_client_status status = tc_attempt_unary(&unary, &route, cause);
    wire_free(unary.reply);
    tc_route_unpin(&route);
    return status == TRAWL_CLIENT_UNAVAILABLE && says_cannot_connect(cause) &&
           !says_nothing_listens(cause);
}

trawl_client_status tc_diagnose(const tc_route *route, trawl_client_status status,
                                trawl_client_error *error) {
    if (status != TRAWL_CLIENT_UNAVAILABLE || !error || !says_nothing_listens(error))
        return status;
    gpr_timespec limit =
        gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC), gpr_time_from_millis(PATIENCE_MS, GPR_TIMESPAN));
    const tc_route probing = {.client = route->client,
                              .deadline = gpr_time_min(route->deadline, limit)};
    char *uri = tc_target_resolve(&route->client->target);
    char *rest = uri ? uri + strlen(TC_RESOLVED_PREFIX) : NULL;
    for (size_t count = 0; rest && count < MAX_PROBES; count++) {
        trawl_client_error cause;
        if (probe(probing, strsep(&rest, ","), &cause)) {
            *error = cause;
            break;
        }
    }
    free(uri);
    return status;
}
