#include "database/connection.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>

enum {
    GIVE_UP_POLL_MILLISECONDS = 50
};

static bool fail_with_detail(const connection *self, int code, const char *summary,
                             const char *detail, failure *why) {
    char clean[512];
    database_url_clean_message(self->url, detail, clean, sizeof clean);
    failure_set(why, code, "%s: %s", summary, clean);
    return false;
}

static bool fail_unreachable(const connection *self, failure *why) {
    return fail_with_detail(self, FAILURE_UNAVAILABLE, "cannot reach the database",
                            PQerrorMessage(self->handle), why);
}

/* By the class of the SQLSTATE. An error without one is libpq's own: the connection broke. */
static int status_of(const char *sql_state) {
    static const struct {
        const char *prefix;
        int code;
    } classes[] = {
        {"08", FAILURE_UNAVAILABLE},         /* the connection */
        {"25", FAILURE_UNAVAILABLE},         /* read only; idle in a transaction */
        {"40", FAILURE_UNAVAILABLE},         /* a deadlock */
        {"55", FAILURE_UNAVAILABLE},         /* a lock's timeout */
        {"57", FAILURE_UNAVAILABLE},         /* shutting down; cancelled */
        {"53", FAILURE_RESOURCE_EXHAUSTED},  /* a full disk */
        {"3F", FAILURE_FAILED_PRECONDITION}, /* no schema to make tables in */
        {"42", FAILURE_FAILED_PRECONDITION}, /* no such table; no permission */
    };
    if (!sql_state)
        return FAILURE_UNAVAILABLE;
    for (size_t index = 0; index < sizeof classes / sizeof *classes; index++)
        if (strncmp(sql_state, classes[index].prefix, 2) == 0)
            return classes[index].code;
    return FAILURE_INTERNAL;
}

/* Only the primary message: the details can quote a row, and so patterns. */
static bool fail_query(const connection *self, const PGresult *result, failure *why) {
    const char *message = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
    if (!message)
        return fail_unreachable(self, why);
    return fail_with_detail(self, status_of(PQresultErrorField(result, PG_DIAG_SQLSTATE)),
                            "the database refused", message, why);
}

/* libpq would print notices on standard error, in the middle of the log. */
static void ignore_notice(void *context, const char *message) {
    (void)context;
    (void)message;
}

bool connection_open(connection *self, failure *why) {
    if (self->handle)
        return true;
    /* The URL comes last, so that it overrides the others. */
    const char *const settings[][2] = {{"connect_timeout", "2"},
                                       {"keepalives_idle", "30"},
                                       {"target_session_attrs", "primary"},
                                       {"fallback_application_name", "trawld"},
                                       {"dbname", self->url->text}};
    enum {
        COUNT = sizeof settings / sizeof *settings
    };
    const char *keywords[COUNT + 1] = {0}, *values[COUNT + 1] = {0};
    for (size_t index = 0; index < COUNT; index++) {
        keywords[index] = settings[index][0];
        values[index] = settings[index][1];
    }
    nanoseconds start = clock_now();
    self->handle = PQconnectdbParams(keywords, values, true);
    if (PQstatus(self->handle) == CONNECTION_OK && PQsetnonblocking(self->handle, true) == 0) {
        PQsetNoticeProcessor(self->handle, ignore_notice, NULL);
        return true;
    }
    /* libpq tells of a timeout only in words, which it translates. */
    self->timed_out = clock_now() - start >= SECOND;
    fail_unreachable(self, why);
    connection_close(self);
    return false;
}

void connection_close(connection *self) {
    PQfinish(self->handle);
    self->handle = NULL;
}

/* Waits until the socket is ready, and reads what has come. */
static bool await_socket(connection *self, short events, nanoseconds patience, failure *why) {
    struct pollfd socket = {.fd = PQsocket(self->handle), .events = events};
    nanoseconds deadline = clock_now() + patience;
    while (socket.fd >= 0 && poll(&socket, 1, GIVE_UP_POLL_MILLISECONDS) <= 0) {
        self->timed_out = clock_now() >= deadline || (self->give_up && *self->give_up);
        if (self->timed_out)
            return fail(why, UNAVAILABLE, "the database does not answer");
    }
    return PQconsumeInput(self->handle) || fail_unreachable(self, why);
}

static bool send_query(connection *self, const query *request, nanoseconds patience, failure *why) {
    int count = 0, sizes[MAX_QUERY_VALUES] = {0}, is_binary[MAX_QUERY_VALUES] = {0};
    while (count < MAX_QUERY_VALUES && request->values[count])
        count++;
    if (count > 0 && request->binary_size > 0) {
        sizes[count - 1] = (int)request->binary_size;
        is_binary[count - 1] = true;
    }
    bool sent = count == 0 ? PQsendQuery(self->handle, request->sql)
                           : PQsendQueryParams(self->handle, request->sql, count, NULL,
                                               request->values, sizes, is_binary, true);
    /* Row by row, or libpq would hold a second copy of a large list. */
    if (!sent || !PQsetSingleRowMode(self->handle))
        return fail_unreachable(self, why);
    for (int unsent; (unsent = PQflush(self->handle)) != 0;) {
        if (unsent < 0)
            return fail_unreachable(self, why);
        if (!await_socket(self, POLLIN | POLLOUT, patience, why))
            return false;
    }
    return true;
}

static bool take_result(connection *self, const query *request, const PGresult *result,
                        failure *why) {
    switch (PQresultStatus(result)) {
    case PGRES_SINGLE_TUPLE:
        return !request->visit || request->visit(request->context, result, why);
    case PGRES_TUPLES_OK:
    case PGRES_COMMAND_OK:
        return true;
    default:
        return fail_query(self, result, why);
    }
}

static bool receive_results(connection *self, const query *request, nanoseconds patience,
                            failure *why) {
    for (;;) {
        while (PQisBusy(self->handle))
            if (!await_socket(self, POLLIN, patience, why))
                return false;
        PGresult *result = PQgetResult(self->handle);
        if (!result)
            return true;
        bool sound = take_result(self, request, result, why);
        PQclear(result);
        if (!sound)
            return false;
    }
}

bool connection_run(connection *self, const query *request, failure *why) {
    nanoseconds patience = request->is_quick ? QUICK_PATIENCE : LONG_PATIENCE;
    self->timed_out = false;
    if (send_query(self, request, patience, why) && receive_results(self, request, patience, why))
        return true;
    connection_close(self);
    return false;
}

uint64_t row_number(const PGresult *row, int column) {
    return strtoull(PQgetvalue(row, 0, column), NULL, 10);
}

static bool keep_number(void *number, const PGresult *row, failure *why) {
    (void)why;
    *(uint64_t *)number = row_number(row, 0);
    return true;
}

bool connection_get_number(connection *self, query request, uint64_t *number, failure *why) {
    *number = 0;
    request.visit = keep_number;
    request.context = number;
    return connection_run(self, &request, why);
}

static bool take_notices(connection *self) {
    bool any = false;
    for (PGnotify *notice; self->handle && (notice = PQnotifies(self->handle)); any = true)
        PQfreemem(notice);
    return any;
}

bool connection_await_notice(connection *self, int wake, nanoseconds time) {
    if (take_notices(self)) /* it came during a query */
        return true;
    struct pollfd sources[] = {{.fd = wake, .events = POLLIN},
                               {.fd = PQsocket(self->handle), .events = POLLIN}};
    poll(sources, 2, (int)(time / MILLISECOND));
    eventfd_t signals;
    if (sources[0].revents)
        eventfd_read(wake, &signals);
    if (sources[1].revents && !PQconsumeInput(self->handle))
        connection_close(self);
    return take_notices(self);
}
