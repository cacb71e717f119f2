#include "fake_call.h"

void fake_call_run(rpc_call *call, const rpc_method *method, void *service) {
    if (!(method->kind & RPC_CLIENT_STREAM))
        call->request_count = 1;
    method->handle(call, service);
    rpc_write(call);
    byte_buffer_free(&call->output);
}

failure *rpc_failure(rpc_call *call) {
    return &call->failure;
}

bool rpc_require(rpc_call *call, role needed, const char *action) {
    (void)needed, (void)action;
    return rpc_ok(call);
}

bool rpc_has_streams(const rpc_call *call) {
    (void)call;
    return true;
}

size_t rpc_worker_index(const rpc_call *call) {
    (void)call;
    return 0;
}

bool rpc_read(rpc_call *call, rope *message) {
    if (call->request_count == 0 || !rpc_ok(call))
        return false;
    call->request_count--;
    *message = *call->requests++;
    return true;
}

byte_buffer *rpc_output(rpc_call *call) {
    return &call->output;
}

bool rpc_write(rpc_call *call) {
    if (rpc_ok(call))
        call->on_response(&call->output, call->context);
    call->output.size = 0;
    return rpc_ok(call);
}

bool rpc_pace(rpc_call *call, size_t work) {
    if (work > call->work_left)
        return fail(&call->failure, CANCELLED, "the call was cancelled");
    call->work_left -= work;
    return rpc_ok(call);
}

bool rpc_offload(rpc_call *call, rpc_task *task, void *argument) {
    return rpc_ok(call) && task(argument, &call->failure);
}

bool rpc_abandoned(const rpc_call *call) {
    return call->failure.code != FAILURE_NONE;
}
