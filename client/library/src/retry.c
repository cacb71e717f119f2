/* gRPC's own retry policy is of no use here: it gives up once a server has sent its headers, and
 * after five attempts at the most. */
#include "retry.h"

#include "diagnose.h"

enum {
    FIRST_PAUSE_MS = 30,
    LONGEST_PAUSE_MS = 1000
};

static bool is_transient(trawl_client_status status) {
    /* A proxy reports a server that died as a reset stream, which gRPC maps to the last three. */
    return status == TRAWL_CLIENT_UNAVAILABLE || status == TRAWL_CLIENT_CANCELLED ||
           status == TRAWL_CLIENT_INTERNAL || status == TRAWL_CLIENT_UNKNOWN;
}

/* Pauses for 50 to 100% of the time, so that clients which failed together spread out. Returns
 * false at once if that would pass the deadline. */
static bool pause_for(const tc_route *route, int64_t milliseconds) {
    gpr_timespec now = gpr_now(GPR_CLOCK_MONOTONIC);
    int64_t microseconds = milliseconds * (500 + now.tv_nsec / 64 % 500);
    gpr_timespec until = gpr_time_add(now, gpr_time_from_micros(microseconds, GPR_TIMESPAN));
    if (gpr_time_cmp(until, route->deadline) >= 0)
        return false;
    /* Connections make progress only while a thread polls, so a plain sleep would not do. */
    grpc_channel_reset_connect_backoff(route->client->channel);
    grpc_completion_queue *queue = grpc_completion_queue_create_for_next(NULL);
    grpc_completion_queue_next(queue, until, NULL);
    grpc_completion_queue_destroy(queue);
    return true;
}

trawl_client_status tc_retry(tc_route *route, tc_attempt *attempt, void *operation,
                             trawl_client_error *error) {
    int64_t pause = FIRST_PAUSE_MS;
    for (uint32_t made = 1;; made++) {
        trawl_client_status status = attempt(operation, route, error);
        if (!is_transient(status) || made >= route->client->max_attempts ||
            !pause_for(route, pause))
            return tc_diagnose(route, status, error);
        tc_route_unpin(route);
        pause = pause * 2 < LONGEST_PAUSE_MS ? pause * 2 : LONGEST_PAUSE_MS;
    }
}

trawl_client_status tc_try_once(tc_route *route, tc_attempt *attempt, void *operation,
                                trawl_client_error *error) {
    return tc_diagnose(route, attempt(operation, route, error), error);
}
