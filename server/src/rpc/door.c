/* A call's role, and its share of the limits. */
#include "rpc/door.h"

#include <inttypes.h>
#include <wire/buffers.h>

enum {
    UNCHARGED_BYTES = 64 << 10 /* so that small calls work when the budget is spent */
};

static role role_of(tokens *known, const char *authorization, size_t size) {
    if (!known)
        return ROLE_ADMIN;
    return authorization ? tokens_role(known, authorization, size) : ROLE_NONE;
}

bool rpc_require(rpc_call *call, role needed, const char *action) {
    if (call->role >= needed)
        return true;
    if (call->role == ROLE_NONE)
        return fail(&call->failure, UNAUTHENTICATED,
                    "the token is missing or unknown: send '" WIRE_TOKEN_KEY ": " WIRE_TOKEN_PREFIX
                    "TOKEN'");
    return fail(&call->failure, PERMISSION_DENIED,
                "a scan token cannot %s: that takes an admin token", action);
}

static bool take_one(rpc_call *call, budget *used, uint64_t limit, const char *things) {
    return budget_take(used, 1, limit) ||
           fail(&call->failure, RESOURCE_EXHAUSTED,
                "%" PRIu64 " %s are in progress, which is the limit (--max-%s)", limit, things,
                things);
}

bool call_admit(rpc_call *call, const char *authorization, size_t size) {
    const rpc_method *method = call->method;
    rpc_shared *shared = call->shared;
    if (method->role == ROLE_NONE)
        return true;
    /* Seldom written, so that the workers do not fight over its cache line. */
    nanoseconds last = atomic_load_explicit(&shared->last_arrival, memory_order_relaxed);
    if (call->started - last > MILLISECOND)
        atomic_store_explicit(&shared->last_arrival, call->started, memory_order_relaxed);
    call->role = role_of(shared->tokens, authorization, size);
    if (!rpc_require(call, method->role, "compile, change or delete a set"))
        return false;
    call->counts_as_call = take_one(call, &shared->calls, shared->limits->calls, "calls");
    if (call->counts_as_call && method->kind != RPC_UNARY)
        call->counts_as_stream =
            take_one(call, &shared->streams, shared->limits->streams, "streams");
    return rpc_ok(call);
}

bool call_check_deadline(rpc_call *call, nanoseconds now) {
    if (now >= call->deadline)
        return fail(&call->failure, DEADLINE_EXCEEDED, "the deadline has passed");
    return rpc_ok(call);
}

bool rpc_has_streams(const rpc_call *call) {
    return call->door->write != NULL;
}

bool call_check_size(rpc_call *call, size_t size, const char *measure) {
    uint64_t limit = call->shared->limits->message_bytes;
    return size <= limit ||
           fail(&call->failure, RESOURCE_EXHAUSTED,
                "the message %s %zu bytes, but the limit is %" PRIu64 " (--max-message-bytes)%s",
                measure, size, limit,
                rpc_has_streams(call) ? "; send it in parts, with a streaming call" : "");
}

bool call_charge(rpc_call *call) {
    if (call->output.failed)
        return fail_memory(&call->failure);
    budget *used = &call->shared->buffer_bytes;
    uint64_t limit = call->shared->limits->buffer_memory;
    size_t held = call->inflated.size + call->output.size + call->door_bytes;
    if (held <= UNCHARGED_BYTES)
        held = 0;
    if (held < call->charged_bytes)
        budget_return(used, call->charged_bytes - held);
    else if (held > call->charged_bytes && !budget_take(used, held - call->charged_bytes, limit))
        return fail(&call->failure, RESOURCE_EXHAUSTED,
                    "this call's %zu bytes of buffers would take the server past its limit of "
                    "%" PRIu64 " (--max-buffer-memory)",
                    held, limit);
    call->charged_bytes = held;
    return rpc_ok(call);
}

void call_leave(rpc_call *call, nanoseconds now) {
    if (call->charged_bytes > 0)
        budget_return(&call->shared->buffer_bytes, call->charged_bytes);
    if (call->counts_as_stream)
        budget_return(&call->shared->streams, 1);
    if (call->counts_as_call)
        budget_return(&call->shared->calls, 1);
    rpc_stats_record(call->stats, call->failure.code, now - call->started);
}
