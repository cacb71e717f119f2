/* The half of rpc.h that sends, pauses and offloads. */
#include "rpc/internal.h"

enum {
    WORK_BETWEEN_CLOCK_READS = 16 << 10
};

failure *rpc_failure(rpc_call *call) {
    return &call->failure;
}

size_t rpc_worker_index(const rpc_call *call) {
    return call->worker->index;
}

byte_buffer *rpc_output(rpc_call *call) {
    return &call->output;
}

bool rpc_abandoned(const rpc_call *call) {
    return atomic_load(&call->abandoned);
}

bool rpc_write(rpc_call *call) {
    if (!call_charge(call) || !call_await(call, EVENT_WRITE))
        return false;
    call_send(call, EVENT_WRITE, true, NULL, 0);
    return rpc_ok(call);
}

bool rpc_pace(rpc_call *call, size_t work) {
    call->unpaced_work += work;
    if (call->unpaced_work < WORK_BETWEEN_CLOCK_READS)
        return rpc_ok(call);
    call->unpaced_work = 0;
    nanoseconds now = clock_now();
    if (call_check_deadline(call, now) && call_charge(call) && now >= call->turn_ends)
        call_pause(call, CALL_READY);
    return rpc_ok(call);
}

bool rpc_rest(rpc_call *call) {
    if (rpc_ok(call))
        call_pause(call, CALL_RESTING);
    return rpc_ok(call);
}

typedef struct offload {
    rpc_call *call;
    rpc_task *task;
    void *argument;
    failure why;
} offload;

static void run_offload(void *argument) {
    offload *job = argument;
    if (!rpc_abandoned(job->call))
        job->task(job->argument, &job->why);
    grpc_call *handle = job->call->handle;
    event *tag = &job->call->events[EVENT_OFFLOAD];
    atomic_store(&job->call->offload, job);
    /* An empty batch completes at once: the only way in gRPC's C API to wake a queue. */
    grpc_call_start_batch(handle, NULL, 0, tag, NULL);
}

bool rpc_offload(rpc_call *call, rpc_task *task, void *argument) {
    if (!rpc_ok(call))
        return false;
    offload job = {.call = call, .task = task, .argument = argument};
    pool_job queued = {.run = run_offload, .argument = &job};
    call->events[EVENT_OFFLOAD].pending = true;
    pool_submit(call->worker->server->background, &queued);
    call_await(call, EVENT_OFFLOAD);
    /* Taking the job back through an atomic orders the task's writes before our reads. */
    const offload *done = atomic_exchange(&call->offload, NULL);
    if (done->why.code != GRPC_STATUS_OK)
        failure_set(&call->failure, done->why.code, "%s", done->why.message);
    return rpc_ok(call);
}
