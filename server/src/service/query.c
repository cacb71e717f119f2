#include "service/query.h"

#include <inttypes.h>
#include <wire/buffers.h>
#include <wire/convert.h>

enum {
    LEAST_REPLY_BYTES = 1024
};

static bool read_options(query *self, failure *why) {
    self->message = job_options(&self->job, &trawl__v1__scan_options__descriptor);
    const Trawl__V1__ScanOptions *message = self->message;
    trawl_error error;
    if (!message)
        return false;
    if (!wire_scan_options_from_message(message, &self->options, &error))
        return fail_engine(why, &error);
    if (message->max_reply_bytes > 0 && message->max_reply_bytes < LEAST_REPLY_BYTES)
        return fail(why, INVALID_ARGUMENT, "max_reply_bytes is %" PRIu64 ", but the least is %d",
                    message->max_reply_bytes, LEAST_REPLY_BYTES);
    if (message->max_reply_bytes > 0)
        self->reply_bytes = message->max_reply_bytes;
    if (message->max_matches > 0)
        self->max_matches = message->max_matches;
    self->options.max_matches =
        self->max_matches + 1; /* to see if any is left out; may wrap to 0 */
    self->counts_only = message->counts_only;
    self->format.include_text = message->include_text;
    if (self->counts_only)
        self->options.unit = TRAWL_UNIT_BYTES;
    return true;
}

bool query_open(query *self, rpc_call *call, matcher *service) {
    *self = (query){.options = TRAWL_SCAN_OPTIONS_INIT,
                    .max_matches = UINT64_MAX,
                    .reply_bytes = WIRE_STOCK_MESSAGE_BYTES};
    if (!job_open(&self->job, call, service))
        return false;
    if (self->job.request.options.size > 0 && !read_options(self, rpc_failure(call))) {
        failure_prefix(rpc_failure(call), "options: ");
        return false;
    }
    if (self->reply_bytes > service->bounds->reply_bytes)
        self->reply_bytes = service->bounds->reply_bytes;
    const trawl_list *list = trawl_set_list(self->job.set->engine);
    self->format.labels = self->job.set->has_labels ? list : NULL;
    self->counts.pattern_count = trawl_list_count(list);
    return true;
}

void query_close(query *self) {
    trawl_stream_free(self->stream);
    tally_clear(&self->counts);
    if (self->message)
        wire_free(self->message);
    job_close(&self->job);
}

bool query_begin_stream(query *self) {
    trawl_error error;
    if (self->stream)
        trawl_stream_reset(self->stream);
    else if (trawl_stream_new(self->job.set->engine, &self->options, &self->stream, &error))
        return fail_engine(rpc_failure(self->job.call), &error);
    return true;
}

trawl_status query_stream_step(query *self, trawl_scanner *scanner, piece block,
                               trawl_on_batch on_batch, void *context, trawl_error *error) {
    if (!block.data)
        return trawl_stream_end(self->stream, scanner, on_batch, context, error);
    return trawl_stream_write(self->stream, scanner, block.data, block.size, on_batch, context,
                              error);
}

bool query_count(query *self, const trawl_batch *batch, size_t count) {
    self->match_count += count;
    counter_add(&self->job.worker->matches, count);
    if (self->counts_only && !tally_add(&self->counts, batch->matches, count))
        return fail_memory(rpc_failure(self->job.call));
    return job_pace(&self->job, count * MATCH_WORK);
}

bool query_refuse_reply(query *self, const char *what) {
    bool ours = self->reply_bytes == self->job.service->bounds->reply_bytes;
    return fail(rpc_failure(self->job.call), RESOURCE_EXHAUSTED,
                "%s cannot fit in a response, whose limit is %zu bytes (%s)", what,
                self->reply_bytes, ours ? "--max-reply-bytes" : "options.max_reply_bytes");
}
