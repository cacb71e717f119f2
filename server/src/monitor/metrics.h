/* The server's figures in Prometheus's text format. No label carries anything from a user. */
#ifndef SERVER_MONITOR_METRICS_H
#define SERVER_MONITOR_METRICS_H

#include "http/door.h"
#include "rpc/server.h"
#include "service/matcher.h"
#include "sources/sources.h"

typedef struct metrics {
    rpc_server *server;
    http_door *http_door; /* NULL without --http-listen */
    matcher *service;
    set_sources *sources;
    time_t start_time;
    _Atomic uint64_t reload_failures;
} metrics;

/* `context` is a metrics. */
void metrics_write(void *context, byte_buffer *page);

#endif
