#include "service/job.h"

#include "codec/unpack.h"

#include <common/text.h>

enum {
    /* Shorter pieces of input are joined before the engine sees them. */
    SHORTEST_BLOCK_BYTES = 4 << 10,
    FLOOD_WORK = 2 << 20,
    STEP_WORK = 64
};

static bool read_request(job *self, rope *message) {
    return input_request_decode(&self->request, *message, self->service->bounds->documents,
                                rpc_failure(self->call));
}

bool job_open(job *self, rpc_call *call, matcher *service) {
    self->call = call;
    self->service = service;
    self->worker = &service->workers[rpc_worker_index(call)];
    self->set = NULL;
    self->request.options = (byte_buffer){0};
    rope message;
    if (!rpc_read(call, &message))
        return fail(rpc_failure(call), INVALID_ARGUMENT,
                    "the stream ended before a request named its set");
    if (read_request(self, &message))
        self->set = service->only_set
                        ? live_set_hold(service->only_set)
                        : catalog_acquire(service->sets, self->request.set, rpc_failure(call));
    return self->set != NULL;
}

void job_close(job *self) {
    byte_buffer_free(&self->request.options);
    live_set_release(self->set);
}

void *job_options(job *self, const ProtobufCMessageDescriptor *type) {
    byte_buffer *encoded = &self->request.options;
    return unpack_checked(type, rope_of_bytes(byte_buffer_string(encoded), encoded->size),
                          SMALL_MESSAGE_BYTES + self->service->bounds->pattern_bytes,
                          rpc_failure(self->call));
}

bool job_read_chunk(job *self) {
    char *set = self->request.set, first[sizeof self->request.set];
    memcpy(first, set, sizeof first);
    rope message;
    if (!rpc_read(self->call, &message) || !read_request(self, &message))
        return false;
    if (*set && strcmp(set, first) != 0 && strcmp(set, self->set->id) != 0)
        return fail(rpc_failure(self->call), INVALID_ARGUMENT,
                    "set is '%s', but the stream began with '%s'", text_show(set).text,
                    text_show(first).text);
    memcpy(set, first, sizeof first);
    return true;
}

bool job_step(job *self, engine_step *step, void *context, piece block) {
    failure *why = rpc_failure(self->call);
    trawl_scanner *scanner = scanners_borrow(&self->worker->scanners, self->set);
    if (!scanner)
        return fail_memory(why);
    trawl_error error;
    self->block_work = 0;
    trawl_status status = step(context, scanner, block, &error);
    scanners_return(&self->worker->scanners, self->set, scanner);
    counter_add(&self->worker->scanned_bytes, block.size);
    if (status != TRAWL_OK && status != TRAWL_STOPPED)
        return fail_engine(why, &error);
    return rpc_pace(self->call, STEP_WORK + block.size + self->block_work) && status == TRAWL_OK;
}

bool job_feed(job *self, engine_step *step, void *context, rope input) {
    uint8_t scratch[SHORTEST_BLOCK_BYTES];
    while (input.size > 0)
        if (!job_step(self, step, context,
                      rope_take_run(&input, BLOCK_BYTES, scratch, sizeof scratch)))
            return false;
    return true;
}

bool job_feed_chunk(job *self, engine_step *step, bool (*respond)(void *context), void *context) {
    for (rope chunk = self->request.data; chunk.size > 0;) {
        if (rpc_output(self->call)->size >= STREAM_RESPONSE_BYTES && !respond(context))
            return false;
        rope block = rope_split(&chunk, chunk.size < BLOCK_BYTES ? chunk.size : BLOCK_BYTES);
        if (!job_feed(self, step, context, block))
            return false;
    }
    return true;
}

bool job_pace(job *self, size_t work) {
    self->block_work += work;
    return self->block_work < FLOOD_WORK || rpc_pace(self->call, work);
}
