#include "rpc/internal.h"

#include <inttypes.h>
#include <wire/buffers.h>

static role role_of(const rpc_call *call) {
    tokens *known = call->worker->server->settings.tokens;
    if (!known)
        return ROLE_ADMIN;
    for (size_t index = 0; index < call->metadata.count; index++) {
        const grpc_metadata *entry = &call->metadata.metadata[index];
        if (grpc_slice_str_cmp(entry->key, WIRE_TOKEN_KEY) == 0)
            return tokens_role(known, (const char *)GRPC_SLICE_START_PTR(entry->value),
                               GRPC_SLICE_LENGTH(entry->value));
    }
    return ROLE_NONE;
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

bool admission_enter(rpc_call *call) {
    const rpc_method *method = call->route->method;
    rpc_server *server = call->worker->server;
    if (method->role == ROLE_NONE)
        return true;
    if (call->started - atomic_load_explicit(&server->last_arrival, memory_order_relaxed) >
        MILLISECOND)
        atomic_store_explicit(&server->last_arrival, call->started, memory_order_relaxed);
    call->role = role_of(call);
    if (!rpc_require(call, method->role, "compile, change or delete a set"))
        return false;
    call->counts_as_call = take_one(call, &server->calls, call_limits(call)->calls, "calls");
    if (call->counts_as_call && method->kind != RPC_UNARY)
        call->counts_as_stream =
            take_one(call, &server->streams, call_limits(call)->streams, "streams");
    return rpc_ok(call);
}

void admission_leave(rpc_call *call) {
    if (call->counts_as_stream)
        budget_return(&call->worker->server->streams, 1);
    if (call->counts_as_call)
        budget_return(&call->worker->server->calls, 1);
}
