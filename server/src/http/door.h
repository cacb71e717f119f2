/* The HTTP door: a port, and as many workers as gRPC has. docs/http.md describes what it serves.
 *
 *   door.c        accepts connections and deals them out to the workers
 *   worker.c      one thread's loop around a libmicrohttpd daemon of its own
 *   connection.c  checks a request's headers, and gathers its body
 *   turns.c       runs the request's route on a fiber, in turns with the worker's other requests
 *   routes.c      the table of routes, whose handlers see only request.h
 *   reply.c       sends the outcome */
#ifndef SERVER_HTTP_DOOR_H
#define SERVER_HTTP_DOOR_H

#include "host/address.h"
#include "http/settings.h"

typedef struct http_door http_door;

/* Listens, fills in the port's number, and starts serving. NULL on failure. */
http_door *http_door_open(const http_settings *settings, address *where, failure *why);

/* Closes the port. Requests in progress go on, and each reply from now on ends its connection. */
void http_door_drain(http_door *self);

/* Cancels the requests that remain, and waits for their handlers. */
void http_door_free(http_door *self);

/* Sums up the route number `index` and returns its name, or returns NULL past the last. */
const char *http_door_stats(const http_door *self, size_t index, rpc_stats *total);

uint64_t http_door_connections(const http_door *self);

#endif
