/* Which handler answers which method and path. openapi.json describes the same routes, and a test
 * holds the two together. */
#ifndef SERVER_HTTP_ROUTES_H
#define SERVER_HTTP_ROUTES_H

#include "codec/input_request.h"
#include "rpc/rpc.h"

typedef struct http_route {
    const char *verb;
    const char *path;  /* "{name}" stands for one segment */
    rpc_method method; /* its `path` names the route in metrics and the log */
    bool takes_any_host;
} http_route;

/* The last has no verb, and stands for every request that the others do not take. */
extern const http_route http_routes[];
extern const size_t http_route_count;

typedef struct route_match {
    const http_route *route;
    /* One byte more than a set's reference can have, so that the handler refuses a longer one. */
    char name[MAX_REFERENCE_BYTES + 2];
    char verbs[48]; /* if no route takes the verb: those that the path has, such as "GET, HEAD" */
} route_match;

/* Returns false if the route is the last. */
bool route_find(route_match *found, const char *verb, const char *path);

#endif
