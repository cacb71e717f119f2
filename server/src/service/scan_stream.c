/* ScanStream. */
#include "codec/writer.h"
#include "service/query.h"

enum {
    STREAM_SETTLED_OFFSET = 6
};

typedef struct scan_stream {
    query query;
    byte_buffer *out;
    size_t room;
    uint64_t settled; /* as of the last whole block: in a callback, matches before it may be due */
    uint64_t consumed;
    bool left_out; /* the engine found more than max_matches */
} scan_stream;

static void write_trailer(scan_stream *self) {
    write_number(self->out, RESULT_MATCH_COUNT, self->query.match_count);
    write_bytes(self->out, RESULT_SET_ID, self->query.job.set->id, SET_ID_LENGTH);
    write_number(self->out, STREAM_SETTLED_OFFSET, self->settled);
    write_number(self->out, STREAM_CONSUMED_BYTES, self->consumed);
    write_number(self->out, RESULT_DECODED, self->query.options.decode != 0);
}

static bool respond(void *context) {
    scan_stream *self = context;
    write_trailer(self);
    return rpc_write(self->query.job.call);
}

static bool make_room(scan_stream *self, const char *what) {
    return self->out->size > 0 || self->out->failed ? respond(self)
                                                    : query_refuse_reply(&self->query, what);
}

static int on_batch(void *context, const trawl_batch *batch) {
    scan_stream *self = context;
    query *asked = &self->query;
    size_t count = query_wanted(asked, batch);
    self->left_out = count < batch->count;
    if (!query_count(asked, batch, count))
        return 1;
    for (size_t next = 0; !asked->counts_only;) {
        next = write_matches(self->out, self->room, &asked->format, batch, next, count);
        if (next == count)
            break;
        if (!make_room(self, "one match with its label and text"))
            return 1;
    }
    return self->left_out;
}

static trawl_status scan_block(void *context, trawl_scanner *scanner, piece block,
                               trawl_error *error) {
    scan_stream *self = context;
    query *asked = &self->query;
    trawl_status status = query_stream_step(asked, scanner, block, on_batch, self, error);
    if (status != TRAWL_OK)
        return status;
    self->settled = trawl_stream_settled(asked->stream);
    return asked->match_count == asked->max_matches ? TRAWL_STOPPED : TRAWL_OK;
}

/* Returns whether the input's end was seen. */
static bool scan_chunks(scan_stream *self) {
    job *work = &self->query.job;
    do {
        bool going_on = job_feed_chunk(work, scan_block, respond, self);
        self->consumed += work->request.data.size;
        if (!going_on || !respond(self))
            return false;
    } while (job_read_chunk(work));
    if (rpc_ok(work->call))
        job_step(work, scan_block, self, END_OF_INPUT);
    return true;
}

static bool send_counts(scan_stream *self) {
    query *asked = &self->query;
    uint64_t count;
    for (uint32_t pattern = 0; (count = tally_next(&asked->counts, &pattern)) > 0; pattern++) {
        while (!write_count(self->out, self->room, &asked->format, pattern, count))
            if (!make_room(self, "one count with its label"))
                return false;
        if (!rpc_pace(asked->job.call, MATCH_WORK))
            return false;
    }
    return true;
}

void handle_scan_stream(rpc_call *call, void *service) {
    scan_stream self = {.out = rpc_output(call)};
    if (query_open(&self.query, call, service) && query_begin_stream(&self.query)) {
        self.room = self.query.reply_bytes - RESPONSE_TRAILER_BYTES;
        bool saw_end = scan_chunks(&self);
        if (rpc_ok(call) && send_counts(&self)) {
            write_trailer(&self);
            write_number(self.out, RESULT_TRUNCATED, !saw_end || self.left_out);
            write_number(self.out, STREAM_DONE, true);
        }
    }
    query_close(&self.query);
}
