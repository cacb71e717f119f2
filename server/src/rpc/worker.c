/* One thread's loop. It alternates between gRPC's events and the turns of long calls, so neither
 * can hold up the other. */
#include "rpc/core.h"
#include "rpc/transport.h"
#include "shims/cork.h"

#include <stdlib.h>

#define TICK (100 * MILLISECOND)

enum {
    SPARE_CALLS = 256
};

static void free_call(core_call *call) {
    byte_buffer_free(&call->pieces);
    byte_buffer_free(&call->base.output);
    free(call);
}

static core_call *new_call(worker *self, const route *path) {
    core_call *call = LIST_FIRST(&self->spare_calls);
    if (call) {
        LIST_REMOVE(call, link);
        self->spare_call_count--;
        memset(&call->base, 0, offsetof(rpc_call, output));
        memset(&call->worker, 0, offsetof(core_call, pieces) - offsetof(core_call, worker));
        call->base.failure.code = FAILURE_NONE;
    } else if (!(call = calloc(1, sizeof *call))) {
        return NULL;
    }
    call->worker = self;
    call->route = path;
    for (size_t kind = 0; kind < EVENT_KINDS; kind++)
        call->events[kind].call = call;
    return call;
}

static void recycle(worker *self, core_call *call) {
    grpc_metadata_array_destroy(&call->metadata);
    if (!call->route->registration)
        grpc_call_details_destroy(&call->details);
    if (self->spare_call_count == SPARE_CALLS) {
        free_call(call);
        return;
    }
    LIST_INSERT_HEAD(&self->spare_calls, call, link);
    self->spare_call_count++;
}

static bool post_accept(worker *self, const route *path) {
    core_call *call = new_call(self, path);
    if (!call)
        return false;
    event *tag = &call->events[EVENT_ACCEPT];
    if (path->registration)
        grpc_server_request_registered_call(
            path->port, path->registration, &call->handle, &call->details.deadline, &call->metadata,
            request_comes_first(path->method) ? &call->request : NULL, self->queue, self->queue,
            tag);
    else
        grpc_server_request_call(path->port, &call->handle, &call->details, &call->metadata,
                                 self->queue, self->queue, tag);
    self->posted_accepts++;
    return true;
}

/* An accept that memory is lacking for stays due, and is tried again at the next tick. */
static void post_due_accepts(worker *self, size_t route_index) {
    size_t *due = &self->due_accepts[route_index];
    pthread_mutex_lock(&self->posting);
    while (*due > 0 && !self->ports_closed && post_accept(self, &self->server->routes[route_index]))
        --*due;
    pthread_mutex_unlock(&self->posting);
}

static void end_if_over(worker *self, core_call *call) {
    if (call_is_over(call)) {
        LIST_REMOVE(call, link);
        call_end(call);
        recycle(self, call);
    }
}

static void on_accept(worker *self, core_call *call, bool succeeded) {
    self->posted_accepts--;
    if (!succeeded) { /* the port has shut down */
        recycle(self, call);
        return;
    }
    size_t route_index = (size_t)(call->route - self->server->routes);
    self->due_accepts[route_index]++;
    LIST_INSERT_HEAD(&self->calls, call, link);
    call_begin(call);
    post_due_accepts(self, route_index);
    end_if_over(self, call);
}

/* Returns false if there was no event before the deadline. */
static bool handle_event(worker *self, gpr_timespec deadline) {
    grpc_event next = grpc_completion_queue_next(self->queue, deadline, NULL);
    self->now = clock_now();
    if (next.type != GRPC_OP_COMPLETE)
        return false;
    event *tag = next.tag;
    core_call *call = tag->call;
    event_kind kind = (event_kind)(tag - call->events);
    if (kind == EVENT_ACCEPT) {
        on_accept(self, call, next.success);
    } else {
        call_on_event(call, kind, next.success);
        end_if_over(self, call);
    }
    return true;
}

/* Takes the events that are waiting. Returns false if more may be. */
static bool handle_burst(worker *self) {
    nanoseconds until = clock_now() + LONGEST_BURST;
    bool found = true;
    self->in_burst = true;
    while (found && self->now < until)
        found = handle_event(self, gpr_inf_past(GPR_CLOCK_MONOTONIC));
    self->in_burst = false;
    cork_flush();
    return !found;
}

static void give_turn(worker *self) {
    core_call *call = TAILQ_FIRST(&self->ready);
    TAILQ_REMOVE(&self->ready, call, ready_link);
    call_resume(call);
    end_if_over(self, call);
}

static void tick(worker *self) {
    for (core_call *call = LIST_FIRST(&self->calls), *next; call; call = next) {
        next = LIST_NEXT(call, link);
        call_on_tick(call);
        end_if_over(self, call);
    }
    for (size_t index = 0; index < self->server->route_count; index++)
        post_due_accepts(self, index);
    for (const rpc_service *service = self->server->services; service->methods; service++)
        if (service->tick)
            service->tick(service->state, self->index);
}

static void free_spares(worker *self) {
    while (self->spare_fiber_count > 0)
        fiber_free(self->spare_fibers[--self->spare_fiber_count]);
    for (core_call *call = LIST_FIRST(&self->spare_calls), *next; call; call = next) {
        next = LIST_NEXT(call, link);
        free_call(call);
    }
}

static bool has_work_to_come(const worker *self) {
    return self->posted_accepts > 0 || !LIST_EMPTY(&self->calls);
}

void *worker_run(void *argument) {
    worker *self = argument;
    const placement *plan = self->server->settings.placement;
    pthread_setname_np(pthread_self(), "trawld-worker");
    placement_enter(plan, self->index);
    TAILQ_INIT(&self->ready);
    for (size_t index = 0; index < self->server->route_count; index++)
        self->due_accepts[index] = plan->workers == 1 ? ACCEPTS_ALONE : ACCEPTS_SHARED;
    nanoseconds next_tick = self->now = clock_now();
    gpr_timespec wake_up = gpr_inf_past(GPR_CLOCK_MONOTONIC);
    do {
        if (self->now >= next_tick) {
            tick(self);
            next_tick = self->now + TICK;
            wake_up =
                gpr_time_add(gpr_now(GPR_CLOCK_MONOTONIC), gpr_time_from_nanos(TICK, GPR_TIMESPAN));
        }
        bool is_idle = handle_burst(self);
        if (!TAILQ_EMPTY(&self->ready))
            give_turn(self);
        else if (is_idle && has_work_to_come(self))
            handle_event(self, wake_up);
    } while (has_work_to_come(self));
    free_spares(self);
    return NULL;
}
