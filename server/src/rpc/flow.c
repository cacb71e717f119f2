/* rpc.h, on top of either door. */
#include "rpc/door.h"

enum {
    WORK_BETWEEN_CLOCK_READS = 16 << 10
};

failure *rpc_failure(rpc_call *call) {
    return &call->failure;
}

size_t rpc_worker_index(const rpc_call *call) {
    return call->worker_index;
}

byte_buffer *rpc_output(rpc_call *call) {
    return &call->output;
}

bool rpc_abandoned(const rpc_call *call) {
    return atomic_load(&call->abandoned);
}

bool rpc_read(rpc_call *call, rope *message) {
    return call->door->read(call, message);
}

bool rpc_write(rpc_call *call) {
    return call->door->write(call);
}

bool rpc_pace(rpc_call *call, size_t work) {
    call->unpaced_work += work;
    if (call->unpaced_work < WORK_BETWEEN_CLOCK_READS)
        return rpc_ok(call);
    call->unpaced_work = 0;
    nanoseconds now = clock_now();
    if (call_check_deadline(call, now) && call_charge(call) && now >= call->turn_ends)
        call->door->yield(call);
    return rpc_ok(call);
}

bool rpc_rest(rpc_call *call) {
    if (rpc_ok(call))
        call->door->rest(call);
    return rpc_ok(call);
}

typedef struct offload {
    rpc_call *call;
    rpc_task *task;
    void *argument;
    failure why;
    _Atomic(const failure *) outcome; /* orders the task's writes before the handler's reads */
} offload;

static void run_offload(void *argument) {
    offload *job = argument;
    rpc_call *call = job->call;
    if (rpc_abandoned(call))
        (void)fail(&job->why, CANCELLED, "the call was cancelled");
    else
        job->task(job->argument, &job->why);
    void (*end_offload)(rpc_call *) = call->door->end_offload;
    atomic_store(&job->outcome, &job->why);
    end_offload(call);
}

bool rpc_offload(rpc_call *call, rpc_task *task, void *argument) {
    if (!rpc_ok(call))
        return false;
    offload job = {.call = call, .task = task, .argument = argument};
    pool_job queued = {.run = run_offload, .argument = &job};
    call->door->offload(call, &queued);
    const failure *outcome = atomic_load(&job.outcome);
    if (outcome->code != FAILURE_NONE)
        failure_set(&call->failure, outcome->code, "%s", outcome->message);
    return rpc_ok(call);
}
