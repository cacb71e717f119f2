#include "rpc/server.h"

#include "rpc/core.h"
#include "rpc/transport.h"

#include <common/text.h>
#include <stdlib.h>

/* gRPC core would leave such a call unanswered. */
static void refuse_unknown(rpc_call *call, void *service) {
    (void)service;
    const grpc_slice *path = &((core_call *)call)->details.method;
    (void)fail(&call->failure, UNIMPLEMENTED, "this port has no method '%s'",
               text_show_bytes(GRPC_SLICE_START_PTR(*path), GRPC_SLICE_LENGTH(*path)).text);
}

static const rpc_method unknown_method = {"unknown", RPC_BOTH_STREAMS, ROLE_NONE, refuse_unknown};

static size_t worker_count(const rpc_server *self) {
    return self->settings.placement->workers;
}

rpc_server *rpc_server_new(const rpc_settings *settings, failure *why) {
    rpc_server *self = calloc(1, sizeof *self);
    worker *workers = calloc(settings->placement->workers, sizeof *workers);
    pool *background = pool_new(settings->background_threads);
    if (!self || !workers || !background) {
        (void)fail(why, RESOURCE_EXHAUSTED, "cannot start %zu compile threads",
                   settings->background_threads);
        pool_free(background);
        free(workers);
        free(self);
        return NULL;
    }
    transport_init();
    self->settings = *settings;
    self->workers = workers;
    self->shared.limits = settings->limits;
    self->shared.tokens = settings->tokens;
    self->shared.background = background;
    for (size_t index = 0; index < worker_count(self); index++) {
        workers[index].server = self;
        workers[index].index = index;
        pthread_mutex_init(&workers[index].posting, NULL);
        workers[index].queue = grpc_completion_queue_create_for_next(NULL);
    }
    return self;
}

static bool add_route(rpc_server *self, grpc_server *port, const rpc_method *method, void *service,
                      failure *why) {
    if (self->route_count == MAX_ROUTES)
        return fail(why, INTERNAL, "there are more than %d methods", MAX_ROUTES);
    route *added = &self->routes[self->route_count++];
    *added = (route){.method = method, .service = service, .port = port};
    while (self->routes[added->stats_index].method != method)
        added->stats_index++;
    if (method != &unknown_method)
        added->registration = grpc_server_register_method(
            port, method->path, NULL,
            request_comes_first(method) ? GRPC_SRM_PAYLOAD_READ_INITIAL_BYTE_BUFFER
                                        : GRPC_SRM_PAYLOAD_NONE,
            0);
    return true;
}

bool rpc_server_listen(rpc_server *self, address *where, tls *security, size_t buffer_memory,
                       const rpc_service *services, failure *why) {
    grpc_server *port = transport_new_port(self->settings.limits, buffer_memory);
    if (self->port_count == 0)
        self->services = services;
    self->ports[self->port_count++] = port;
    for (size_t index = 0; index < worker_count(self); index++)
        grpc_server_register_completion_queue(port, self->workers[index].queue, NULL);
    for (const rpc_service *service = services; service->methods; service++)
        for (const rpc_method *method = service->methods; method->path; method++)
            if (!add_route(self, port, method, service->state, why))
                return false;
    return add_route(self, port, &unknown_method, NULL, why) &&
           transport_bind(port, where, security, why);
}

static void start_ports(rpc_server *self) {
    for (size_t index = 0; !self->started && index < self->port_count; index++)
        grpc_server_start(self->ports[index]);
    self->started = true;
}

bool rpc_server_start(rpc_server *self, failure *why) {
    start_ports(self);
    for (; self->running_workers < worker_count(self); self->running_workers++) {
        worker *next = &self->workers[self->running_workers];
        if (pthread_create(&next->thread, NULL, worker_run, next) != 0)
            return fail(why, RESOURCE_EXHAUSTED, "cannot start %zu workers", worker_count(self));
    }
    return true;
}

void rpc_server_drain(rpc_server *self) {
    if (self->shutdown_queue)
        return;
    start_ports(self); /* gRPC can shut down only what has started */
    for (worker *each = self->workers; each < self->workers + worker_count(self); each++) {
        pthread_mutex_lock(&each->posting);
        each->ports_closed = true;
        pthread_mutex_unlock(&each->posting);
    }
    self->shutdown_queue = grpc_completion_queue_create_for_next(NULL);
    for (size_t index = 0; index < self->port_count; index++)
        grpc_server_shutdown_and_notify(self->ports[index], self->shutdown_queue, self);
}

static void destroy_queue(grpc_completion_queue *queue) {
    grpc_completion_queue_shutdown(queue);
    while (grpc_completion_queue_next(queue, gpr_inf_future(GPR_CLOCK_MONOTONIC), NULL).type !=
           GRPC_QUEUE_SHUTDOWN)
        continue;
    grpc_completion_queue_destroy(queue);
}

void rpc_server_free(rpc_server *self) {
    if (!self)
        return;
    rpc_server_drain(self);
    for (size_t index = 0; index < self->port_count; index++)
        grpc_server_cancel_all_calls(self->ports[index]);
    for (size_t index = 0; index < self->running_workers; index++)
        pthread_join(self->workers[index].thread, NULL);
    pool_free(self->shared.background);
    destroy_queue(self->shutdown_queue);
    for (size_t index = 0; index < self->port_count; index++)
        grpc_server_destroy(self->ports[index]);
    for (size_t index = 0; index < worker_count(self); index++) {
        destroy_queue(self->workers[index].queue);
        pthread_mutex_destroy(&self->workers[index].posting);
    }
    grpc_shutdown();
    free(self->workers);
    free(self);
}

rpc_shared *rpc_server_shared(rpc_server *self) {
    return &self->shared;
}

rpc_load rpc_server_load(rpc_server *self) {
    return (rpc_load){atomic_load(&self->shared.calls), atomic_load(&self->shared.streams),
                      atomic_load(&self->shared.buffer_bytes),
                      atomic_load(&self->shared.last_arrival)};
}

const char *rpc_server_stats(const rpc_server *self, size_t index, rpc_stats *total) {
    /* The first port has every method, so its routes come first and own the figures. */
    if (index == self->route_count || self->routes[index].stats_index != index)
        return NULL;
    *total = (rpc_stats){0};
    for (size_t each = 0; each < worker_count(self); each++)
        rpc_stats_add(total, &self->workers[each].stats[index]);
    return self->routes[index].method->path;
}
