/* The output of replace and redact. The state is what the passage holds back. */
#include "report/passage.h"

static int on_output(void *context, const void *data, size_t size) {
    input_job *job = context;
    passage_append(job, job->state, data, size);
    return job_is_over(job);
}

static uint64_t advance(input_job *job, uint64_t settled, input_flow flow) {
    if (flow == FLOW_ENDED)
        passage_end(&job->out.text, job->state);
    return settled;
}

static void close_state(input_job *job) {
    byte_buffer_free(job->state);
}

const reporter rewrite_reporter = {.state_size = sizeof(byte_buffer),
                                   .on_output = on_output,
                                   .advance = advance,
                                   .close = close_state};
