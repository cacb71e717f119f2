/* One connection to PostgreSQL, for one thread at a time. libpq's plain calls wait for ever on a
 * server that has gone silent; these give up. A failed query closes the connection, which rolls its
 * transaction back. */
#ifndef SERVER_DATABASE_CONNECTION_H
#define SERVER_DATABASE_CONNECTION_H

#include "database/url.h"
#include <common/clock.h>

#include <libpq-fe.h>
#include <stdatomic.h>

/* A database that takes longer over a trivial query counts as down. */
#define QUICK_PATIENCE (3 * SECOND)

/* For a query that may wait for a lock or a disk. */
#define LONG_PATIENCE (30 * SECOND)

enum {
    MAX_QUERY_VALUES = 5
};

/* Starts as {.url = URL}, closed. */
typedef struct connection {
    const database_url *url;
    const atomic_bool *give_up; /* if not NULL, a wait ends as soon as this is true */
    bool timed_out;             /* the last failure was silence, not a refusal */
    PGconn *handle;
} connection;

/* Gets one row, as row 0 of the result. Each column is text or bytea, and comes as its bytes. */
typedef bool row_visitor(void *context, const PGresult *row, failure *why);

typedef struct query {
    const char *sql;                      /* without values, it may be several statements */
    const char *values[MAX_QUERY_VALUES]; /* $1 and so on, up to the first NULL */
    size_t binary_size;                   /* if not 0, the last value is that many raw bytes */
    row_visitor *visit;
    void *context;
    bool is_quick;
} query;

/* Does nothing if it is open. */
bool connection_open(connection *self, failure *why);
void connection_close(connection *self);

bool connection_run(connection *self, const query *request, failure *why);

/* Runs a query that gives one number as text, or no row and so 0. */
bool connection_get_number(connection *self, query request, uint64_t *number, failure *why);

uint64_t row_number(const PGresult *row, int column);

/* Returns after `time`, or sooner if a NOTIFY comes, the connection breaks or the eventfd `wake` is
 * signalled. The connection may be closed. True if a NOTIFY came. */
bool connection_await_notice(connection *self, int wake, nanoseconds time);

#endif
