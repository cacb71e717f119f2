#include "service/health.h"

#include "codec/writer.h"
#include "service/messages.h"

#include <common/text.h>
#include <grpc/health/v1/health.pb-c.h>
#include <inttypes.h>
#include <wire/buffers.h>

#define STATUS(name) GRPC__HEALTH__V1__HEALTH_CHECK_RESPONSE__SERVING_STATUS__##name

enum {
    RESPONSE_STATUS = 1,
    LIST_STATUSES = 1,
    ENTRY_KEY = 1,
    ENTRY_VALUE = 2
};

#define MATCHER_SERVICE "trawl.v1.Matcher"

static uint64_t status_now(const health *self) {
    return health_is_serving(self) ? STATUS(SERVING) : STATUS(NOT_SERVING);
}

/* Reads the request. `unknown` is filled in if it names no service of ours. */
static bool read_service(rpc_call *call, failure *unknown) {
    Grpc__Health__V1__HealthCheckRequest *request =
        read_small_request(call, &grpc__health__v1__health_check_request__descriptor);
    if (!request)
        return false;
    if (*request->service && strcmp(request->service, MATCHER_SERVICE) != 0)
        (void)fail(unknown, NOT_FOUND,
                   "service is '%s', but there are only '' and " MATCHER_SERVICE,
                   text_show(request->service).text);
    wire_free(request);
    return true;
}

static void handle_check(rpc_call *call, void *service) {
    if (read_service(call, rpc_failure(call)))
        write_number(rpc_output(call), RESPONSE_STATUS, status_now(service));
}

static void write_entry(byte_buffer *out, const char *name, uint64_t status) {
    size_t entry = begin_short_field(out, LIST_STATUSES);
    write_string(out, ENTRY_KEY, name);
    size_t value = begin_short_field(out, ENTRY_VALUE);
    write_number(out, RESPONSE_STATUS, status);
    end_short_field(out, value);
    end_short_field(out, entry);
}

static void handle_list(rpc_call *call, void *service) {
    void *request = read_small_request(call, &grpc__health__v1__health_list_request__descriptor);
    if (!request)
        return;
    wire_free(request);
    uint64_t status = status_now(service);
    write_entry(rpc_output(call), "", status);
    write_entry(rpc_output(call), MATCHER_SERVICE, status);
}

/* A client with health checking on sends no call until its Watch is answered. So a new watcher is
 * never refused, or anyone could lock all clients out by taking every place. Instead the oldest
 * gives way; a real client then watches again at once. */
typedef struct watcher {
    TAILQ_ENTRY(watcher) link;
    atomic_bool displaced;
} watcher;

static void take_place(health *self, watcher *newcomer) {
    self->watchers++;
    pthread_mutex_lock(&self->lock);
    TAILQ_INSERT_TAIL(&self->queue, newcomer, link);
    if (++self->queue_length > self->bounds->watchers) {
        watcher *oldest = TAILQ_FIRST(&self->queue);
        TAILQ_REMOVE(&self->queue, oldest, link);
        self->queue_length--;
        oldest->displaced = true;
    }
    pthread_mutex_unlock(&self->lock);
}

static void leave_place(health *self, watcher *leaver) {
    pthread_mutex_lock(&self->lock);
    if (!leaver->displaced) {
        TAILQ_REMOVE(&self->queue, leaver, link);
        self->queue_length--;
    }
    pthread_mutex_unlock(&self->lock);
    self->watchers--;
}

/* Sends the status, and each change to it, until the call has to end. */
static void watch(health *self, rpc_call *call, const watcher *place, bool known) {
    uint64_t sent = STATUS(UNKNOWN);
    do {
        bool draining = self->draining; /* first, so that the last status sent shows it */
        uint64_t status = known ? status_now(self) : STATUS(SERVICE_UNKNOWN);
        if (status != sent) {
            write_number(rpc_output(call), RESPONSE_STATUS, status);
            rpc_write(call);
            sent = status;
        }
        if (draining)
            (void)fail(rpc_failure(call), UNAVAILABLE, "the server is shutting down");
        else if (place->displaced)
            (void)fail(rpc_failure(call), UNAVAILABLE,
                       "%" PRIu64
                       " newer clients are watching, which is the limit (--max-watchers)",
                       self->bounds->watchers);
    } while (rpc_rest(call));
}

static void handle_watch(rpc_call *call, void *service) {
    failure unknown = {0};
    if (!read_service(call, &unknown))
        return;
    watcher place = {0};
    take_place(service, &place);
    watch(service, call, &place, unknown.code == FAILURE_NONE);
    leave_place(service, &place);
}

rpc_service health_service(health *self, const limits *bounds) {
    static const rpc_method methods[] = {
        {WIRE_HEALTH_PATH("Check"), RPC_UNARY, ROLE_NONE, handle_check},
        {WIRE_HEALTH_PATH("List"), RPC_UNARY, ROLE_NONE, handle_list},
        {WIRE_HEALTH_PATH("Watch"), RPC_SERVER_STREAM, ROLE_NONE, handle_watch},
        {0}};
    self->bounds = bounds;
    pthread_mutex_init(&self->lock, NULL);
    TAILQ_INIT(&self->queue);
    return (rpc_service){.methods = methods, .state = self};
}
