/* The service trawl.v1.Matcher. Its contract is in the comments of matcher.proto. */
#ifndef SERVER_SERVICE_MATCHER_H
#define SERVER_SERVICE_MATCHER_H

#include "base/budget.h"
#include "rpc/settings.h"
#include "rpc/stats.h"
#include "sets/catalog.h"
#include "sets/scanners.h"

/* What one worker has to itself, on cache lines of its own. */
typedef struct matcher_worker {
    _Alignas(128) scanners scanners;
    counter scanned_bytes;
    counter matches;
    counter scanner_bytes;
} matcher_worker;

typedef struct matcher {
    const limits *bounds;
    catalog *sets;
    live_set *only_set; /* if not NULL, scans use it, whatever set they name */
    matcher_worker *workers;
    size_t worker_count;
    budget compiles;   /* calls that bring a list */
    budget list_bytes; /* in their lists */
} matcher;

bool matcher_init(matcher *self, const limits *bounds, catalog *sets, size_t workers, failure *why);
void matcher_free(matcher *self);

/* A worker's chores; each does them about ten times a second. */
void matcher_tick(matcher *self, size_t worker);

rpc_service matcher_service(matcher *self);

rpc_handler handle_compile_patterns, handle_update_patterns, handle_delete_set; /* changes.c */
rpc_handler handle_get_set, handle_list_sets;                                   /* describe.c */
rpc_handler handle_scan, handle_scan_batch;                                     /* scan.c */
rpc_handler handle_scan_stream;                                                 /* scan_stream.c */
rpc_handler handle_replace, handle_replace_stream;                              /* replace.c */

#endif
