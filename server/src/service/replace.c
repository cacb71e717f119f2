/* Replace and ReplaceStream. */
#include "codec/matches.h"
#include "codec/writer.h"
#include "service/job.h"
#include "sets/list_limits.h"

#include <inttypes.h>
#include <wire/buffers.h>
#include <wire/convert.h>

enum {
    PIECE_WORK = 16, /* for each piece of output, besides its bytes */
    MOST_STREAM_DATA_BYTES = 1 << 20
};

typedef struct rewrite {
    job job;
    Trawl__V1__ReplaceOptions *options;
    trawl_rewriter *rewriter;
    trawl_on_output on_output;
    byte_buffer *out;
    size_t mark; /* where the data begins */
    size_t room; /* for data in one response */
    uint64_t consumed;
} rewrite;

static bool make_rewriter(rewrite *self, failure *why) {
    trawl_rewrite_options options;
    trawl_error error;
    if (!(self->options = job_options(&self->job, &trawl__v1__replace_options__descriptor)) ||
        !check_pattern_part(self->job.service->bounds, "replacement",
                            self->options->replacement.len, why))
        return false;
    return (wire_rewrite_options_from_message(self->options, &options, &error) &&
            trawl_rewriter_new(self->job.set->engine, &options, &self->rewriter, &error) ==
                TRAWL_OK) ||
           fail_engine(why, &error);
}

static bool open_rewrite(rewrite *self, rpc_call *call, matcher *service) {
    if (!job_open(&self->job, call, service))
        return false;
    if (!make_rewriter(self, rpc_failure(call))) {
        failure_prefix(rpc_failure(call), "options: ");
        return false;
    }
    self->out = rpc_output(call);
    self->mark = begin_long_field(self->out, REPLACE_DATA);
    self->room = service->bounds->reply_bytes - RESPONSE_TRAILER_BYTES;
    return true;
}

static void close_rewrite(rewrite *self) {
    if (self->rewriter)
        counter_add(&self->job.worker->matches, trawl_rewriter_count(self->rewriter));
    trawl_rewriter_free(self->rewriter);
    if (self->options)
        wire_free(self->options);
    job_close(&self->job);
}

static trawl_status rewrite_block(void *context, trawl_scanner *scanner, piece block,
                                  trawl_error *error) {
    rewrite *self = context;
    if (!block.data)
        return trawl_rewriter_end(self->rewriter, scanner, self->on_output, self, error);
    return trawl_rewriter_write(self->rewriter, scanner, block.data, block.size, self->on_output,
                                self, error);
}

static size_t room_left(const rewrite *self) {
    return self->room - (self->out->size - self->mark);
}

static bool append(rewrite *self, const void *data, size_t size) {
    byte_buffer_append(self->out, data, size);
    return self->out->failed ? fail_memory(rpc_failure(self->job.call))
                             : job_pace(&self->job, PIECE_WORK + size);
}

static void end_response(rewrite *self) {
    end_long_field(self->out, self->mark);
    write_number(self->out, RESULT_MATCH_COUNT, trawl_rewriter_count(self->rewriter));
    write_bytes(self->out, RESULT_SET_ID, self->job.set->id, SET_ID_LENGTH);
    write_number(self->out, STREAM_CONSUMED_BYTES, self->consumed);
    write_number(self->out, RESULT_DECODED, self->options->n_decode > 0);
}

static int gather_output(void *context, const void *data, size_t size) {
    rewrite *self = context;
    if (size <= room_left(self))
        return !append(self, data, size);
    return !fail(rpc_failure(self->job.call), RESOURCE_EXHAUSTED,
                 "the output passes %zu bytes, all that fits in a response of %" PRIu64
                 " (--max-reply-bytes)%s",
                 self->room, self->job.service->bounds->reply_bytes,
                 rpc_has_streams(self->job.call) ? "; use ReplaceStream" : "");
}

void handle_replace(rpc_call *call, void *service) {
    rewrite self = {.on_output = gather_output};
    if (open_rewrite(&self, call, service) &&
        job_feed(&self.job, rewrite_block, &self, self.job.request.data) &&
        job_step(&self.job, rewrite_block, &self, END_OF_INPUT))
        end_response(&self);
    close_rewrite(&self);
}

static bool respond(void *context) {
    rewrite *self = context;
    end_response(self);
    if (!rpc_write(self->job.call))
        return false;
    self->mark = begin_long_field(self->out, REPLACE_DATA);
    return true;
}

static int stream_output(void *context, const void *data, size_t size) {
    rewrite *self = context;
    const char *next = data;
    for (size_t part; size > (part = room_left(self)); next += part, size -= part)
        if (!append(self, next, part) || !respond(self))
            return 1;
    return !append(self, next, size);
}

static bool rewrite_chunks(rewrite *self) {
    if (self->room > MOST_STREAM_DATA_BYTES)
        self->room = MOST_STREAM_DATA_BYTES;
    do {
        if (!job_feed_chunk(&self->job, rewrite_block, respond, self))
            return false;
        self->consumed += self->job.request.data.size;
    } while (respond(self) && job_read_chunk(&self->job));
    return rpc_ok(self->job.call) && job_step(&self->job, rewrite_block, self, END_OF_INPUT);
}

void handle_replace_stream(rpc_call *call, void *service) {
    rewrite self = {.on_output = stream_output};
    if (open_rewrite(&self, call, service) && rewrite_chunks(&self)) {
        end_response(&self);
        write_number(self.out, STREAM_DONE, true);
    }
    close_rewrite(&self);
}
