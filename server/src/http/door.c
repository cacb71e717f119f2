#include "http/door.h"

#include "http/internal.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <unistd.h>

enum {
    CONNECTION_COST_BYTES = 64 << 10, /* a generous guess at one idle connection with TLS */
    FEWEST_CONNECTIONS = 256,
    MOST_CONNECTIONS = 1 << 20,
    FULL_PAUSE_MILLISECONDS = 20
};

/* A connection needs no token, so their number follows the memory that the server may use. They get
 * half of the descriptors at most, so that gRPC's port and the data folder never lack one. */
static uint64_t connection_limit(const limits *bounds) {
    uint64_t limit = bounds->buffer_memory / CONNECTION_COST_BYTES;
    if (limit < FEWEST_CONNECTIONS)
        limit = FEWEST_CONNECTIONS;
    if (limit > MOST_CONNECTIONS)
        limit = MOST_CONNECTIONS;
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0 && files.rlim_cur / 2 < limit)
        limit = files.rlim_cur / 2;
    return limit;
}

/* Deals out the connections that are waiting. Returns false if one has to wait for room. */
static bool accept_waiting(http_door *self, size_t *dealt) {
    while (self->connections < self->max_connections) {
        int socket = accept4(self->listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
        if (socket < 0)
            return errno == EAGAIN || errno == ECONNABORTED;
        self->connections++;
        http_worker_post(&self->workers[(*dealt)++ % self->worker_count],
                         (http_letter){.socket = socket});
    }
    return false;
}

/* Workers that accepted for themselves would not share evenly: the first to wake takes all. */
static void *run_acceptor(void *argument) {
    http_door *self = argument;
    pthread_setname_np(pthread_self(), "trawld-accept");
    struct pollfd watched[] = {{.fd = self->stop_accepting, .events = POLLIN},
                               {.fd = self->listener, .events = POLLIN}};
    size_t dealt = 0;
    for (bool has_room = true; !watched[0].revents; has_room = accept_waiting(self, &dealt))
        poll(watched, has_room ? 2 : 1, has_room ? -1 : FULL_PAUSE_MILLISECONDS);
    return NULL;
}

static bool start_threads(http_door *self, failure *why) {
    size_t wanted = self->settings.placement->workers;
    if (!(self->workers = calloc(wanted, sizeof *self->workers)))
        return fail_memory(why);
    while (self->worker_count < wanted) {
        size_t index = self->worker_count++;
        http_worker *next = &self->workers[index];
        if (!http_worker_open(next, self, index, why))
            return false;
        if (pthread_create(&next->thread, NULL, http_worker_run, next) != 0)
            return fail(why, RESOURCE_EXHAUSTED, "cannot start %zu HTTP workers", wanted);
        self->running_workers++;
    }
    self->stop_accepting = eventfd(0, EFD_CLOEXEC);
    self->is_accepting =
        self->stop_accepting >= 0 && pthread_create(&self->acceptor, NULL, run_acceptor, self) == 0;
    return self->is_accepting ||
           fail(why, RESOURCE_EXHAUSTED, "cannot start the thread that accepts HTTP");
}

static bool start(http_door *self, address *where, failure *why) {
    if (!origin_policy_check(&self->policy, why) ||
        (self->listener = address_listen(where, why)) < 0)
        return false;
    self->address = *where;
    return start_threads(self, why);
}

http_door *http_door_open(const http_settings *settings, address *where, failure *why) {
    http_door *self = malloc(sizeof *self);
    if (!self) {
        (void)fail_memory(why);
        return NULL;
    }
    *self = (http_door){.settings = *settings,
                        .policy = {.listen = settings->config->http_listen,
                                   .is_local = address_is_local(where),
                                   .hosts = settings->config->http_allow_host,
                                   .origins = settings->config->http_allow_origin},
                        .listener = -1,
                        .stop_accepting = -1,
                        .max_connections = connection_limit(settings->shared->limits)};
    if (start(self, where, why))
        return self;
    http_door_free(self);
    return NULL;
}

void http_door_drain(http_door *self) {
    if (!self || atomic_exchange(&self->is_draining, true))
        return;
    if (self->is_accepting) {
        eventfd_write(self->stop_accepting, 1);
        pthread_join(self->acceptor, NULL);
    }
    if (self->stop_accepting >= 0)
        close(self->stop_accepting);
    if (self->listener >= 0) {
        address_unlink(&self->address);
        close(self->listener);
    }
}

void http_door_free(http_door *self) {
    if (!self)
        return;
    http_door_drain(self);
    for (size_t index = 0; index < self->running_workers; index++)
        http_worker_post(&self->workers[index], (http_letter){.socket = -1});
    for (size_t index = 0; index < self->running_workers; index++)
        pthread_join(self->workers[index].thread, NULL);
    for (size_t index = 0; index < self->worker_count; index++)
        http_worker_close(&self->workers[index]);
    free(self->workers);
    free(self);
}

const char *http_door_stats(const http_door *self, size_t index, rpc_stats *total) {
    if (!self || index == http_route_count)
        return NULL;
    *total = (rpc_stats){0};
    for (size_t each = 0; each < self->worker_count; each++)
        rpc_stats_add(total, &self->workers[each].stats[index]);
    return http_routes[index].method.path;
}

uint64_t http_door_connections(const http_door *self) {
    return self->connections;
}
