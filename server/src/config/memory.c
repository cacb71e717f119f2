/* Shares out a memory limit. Sets and the compiles that make them get a quarter each. Requests in
 * transit, replies in transit and the workers' scanners get an eighth each. The last eighth is for
 * the program, its connections, and sets that are on their way in or out. */
#include "config/config.h"

enum {
    LEAST_SHARE_BYTES = 1 << 20,
    MESSAGES_IN_BUFFERS = 4 /* gRPC closes connections when its buffers are nearly full */
};

static void fit(uint64_t *limit, uint64_t given, uint64_t share) {
    if (share < LEAST_SHARE_BYTES)
        share = LEAST_SHARE_BYTES;
    if (given == 0 && share < *limit)
        *limit = share;
}

void config_fit_memory(config *self, uint64_t memory, size_t workers) {
    if (memory == 0)
        return;
    limits *bounds = &self->limits;
    const limits *given = &self->given;
    fit(&bounds->set_memory, given->set_memory, memory / 4);
    /* Whatever size of sets the user allows, one such set must be able to compile. */
    uint64_t for_compiles = memory / 4 > bounds->set_memory ? memory / 4 : bounds->set_memory;
    fit(&bounds->compile_memory, given->compile_memory, for_compiles);
    fit(&bounds->scanner_memory, given->scanner_memory, memory / 8 / workers);

    uint64_t for_messages = given->message_bytes * MESSAGES_IN_BUFFERS;
    uint64_t for_buffers = memory / 8 > for_messages ? memory / 8 : for_messages;
    fit(&bounds->buffer_memory, given->buffer_memory, for_buffers);
    fit(&bounds->message_bytes, given->message_bytes, for_buffers / MESSAGES_IN_BUFFERS);
}
