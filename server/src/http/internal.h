/* What the files that drive libmicrohttpd share. A worker and its connections belong to one
 * thread. */
#ifndef SERVER_HTTP_INTERNAL_H
#define SERVER_HTTP_INTERNAL_H

#include "base/fiber.h"
#include "host/address.h"
#include "http/origins.h"
#include "http/request.h"
#include "http/routes.h"
#include "http/settings.h"

#include <microhttpd.h>
#include <pthread.h>

enum {
    HTTP_SPARE_FIBERS = 32
};

/* A connection goes through these in order, once for each request. */
typedef enum http_phase {
    PHASE_IDLE,      /* until a request's headers are whole */
    PHASE_RECEIVING, /* its body, which is dropped if the call has failed already */
    PHASE_RUNNING,   /* its route */
    PHASE_DONE,      /* the route has returned, and libmicrohttpd has yet to ask for the reply */
    PHASE_REPLYING,
    PHASE_CLOSING /* instead: the request is over, and whatever else arrives is dropped */
} http_phase;

typedef struct http_door http_door;
typedef struct http_worker http_worker;

typedef struct http_connection {
    http_request request; /* first, so that a call is also its connection */
    route_match found;
    bool is_guest; /* the request is from a page of another site, which a flag allows */
    bool is_compressed;
    bool has_nul; /* in its URL, as %00 */
    fiber *fiber;

    http_worker *worker;
    int socket;
    gnutls_session_t session; /* NULL without TLS */
    credentials *credentials;
    http_phase phase;
    nanoseconds opened;
    nanoseconds waiting_since; /* for the client to send a whole request, or to take a reply */
    nanoseconds next_hang_up_check;
    LIST_ENTRY(http_connection) link;
    TAILQ_ENTRY(http_connection) ready_link;
} http_connection;

/* What other threads tell a worker, through a pipe. With neither field, it is to stop. */
typedef struct http_letter {
    http_connection *offloaded; /* its background task has ended */
    intptr_t socket;            /* a new connection; -1 for none */
} http_letter;

struct http_worker {
    http_door *door;
    size_t index;
    pthread_t thread;
    struct MHD_Daemon *daemon;
    int mailbox[2];
    keyring keyring;
    LIST_HEAD(, http_connection) connections;
    TAILQ_HEAD(, http_connection) ready; /* for another turn */
    size_t running;                      /* routes that have begun and not returned */
    bool has_resumed;                    /* a connection, which libmicrohttpd must now look at */
    bool is_stopping;
    fiber *spare_fibers[HTTP_SPARE_FIBERS];
    size_t spare_fiber_count;
    rpc_stats *stats; /* for each route */
};

struct http_door {
    http_settings settings;
    origin_policy policy;
    address address;
    int listener;
    int stop_accepting; /* an eventfd */
    pthread_t acceptor;
    bool is_accepting;
    atomic_bool is_draining;
    budget connections;
    uint64_t max_connections;
    http_worker *workers;
    size_t worker_count;
    size_t running_workers;
};

/* ---- worker.c ---- */

/* Close a worker whether this fails or not. */
bool http_worker_open(http_worker *self, http_door *door, size_t index, failure *why);
void http_worker_close(http_worker *self);

/* The body of its thread. */
void *http_worker_run(void *argument);

/* ---- connection.c: libmicrohttpd's callbacks, and the clock's ---- */

void connection_on_change(void *worker, struct MHD_Connection *handle, void **context,
                          enum MHD_ConnectionNotificationCode change);
void *connection_on_url(void *worker, const char *url, struct MHD_Connection *handle);
enum MHD_Result connection_on_request(void *worker, struct MHD_Connection *handle, const char *path,
                                      const char *verb, const char *version, const char *bytes,
                                      size_t *size, void **context);
void connection_on_end(void *worker, struct MHD_Connection *handle, void **context,
                       enum MHD_RequestTerminationCode how);
void connection_on_tick(http_connection *self, nanoseconds now);

/* ---- turns.c ---- */

extern const rpc_door http_call_door;

/* Gives the route its first turn. If that is not enough, the connection is suspended until
 * PHASE_DONE. */
void turns_begin(http_connection *self);
void turns_continue(http_connection *self);

/* From any thread. */
void http_worker_post(const http_worker *self, http_letter letter);

/* ---- reply.c ---- */

/* Hands the request's reply, or its failure, to libmicrohttpd. */
enum MHD_Result reply_send(http_connection *self);

/* Sends the request's failure while its body is still arriving, as the connection's last reply. */
void reply_interrupt(http_connection *self);

#endif
