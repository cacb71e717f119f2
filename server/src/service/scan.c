/* Scan and ScanBatch. */
#include "codec/writer.h"
#include "service/query.h"

enum {
    RESULT_STOPPED_EARLY = 6,
    BATCH_RESULTS = 1,
    BATCH_SET_ID = 2
};

/* The proto states the first two. */
enum {
    SLICE_BYTES = 256 << 10,
    MAX_UNLISTED_MATCHES = 1 << 26,
    JOINED_BYTES = 16 << 10, /* a scattered input up to this size is copied, and scanned at once */
    BARE_RESULT_BYTES = 14   /* a batch's result that lists nothing, at the most */
};

typedef struct scan {
    query query;
    byte_buffer *out;
    size_t room; /* the size up to which `out` takes matches */
    bool full;   /* and stays so, since documents share the room in order */

    /* Of the current input. */
    uint64_t unlisted;
    bool truncated;
    bool stopped_early;
} scan;

/* Returns how many of the `count` matches are to be counted. */
static size_t list_matches(scan *self, const trawl_batch *batch, size_t count) {
    size_t listed =
        self->full ? 0 : write_matches(self->out, self->room, &self->query.format, batch, 0, count);
    if (listed == count)
        return count;
    self->full = self->truncated = true;
    if (count - listed > MAX_UNLISTED_MATCHES - self->unlisted)
        count = listed + (MAX_UNLISTED_MATCHES - self->unlisted);
    self->unlisted += count - listed;
    return count;
}

static int on_batch(void *context, const trawl_batch *batch) {
    scan *self = context;
    size_t count = query_wanted(&self->query, batch);
    if (!self->query.counts_only)
        count = list_matches(self, batch, count);
    self->stopped_early = count < batch->count;
    return !query_count(&self->query, batch, count) || self->stopped_early;
}

static trawl_status scan_whole(void *context, trawl_scanner *scanner, piece block,
                               trawl_error *error) {
    scan *self = context;
    return trawl_scan(scanner, block.data, block.size, &self->query.options, on_batch, self, error);
}

static trawl_status scan_block(void *context, trawl_scanner *scanner, piece block,
                               trawl_error *error) {
    return query_stream_step(&((scan *)context)->query, scanner, block, on_batch, context, error);
}

static void scan_in_slices(scan *self, rope input) {
    query *asked = &self->query;
    if (!query_begin_stream(asked))
        return;
    while (input.size > 0 && asked->match_count < asked->max_matches) {
        rope slice = rope_split(&input, input.size < SLICE_BYTES ? input.size : SLICE_BYTES);
        if (!job_feed(&asked->job, scan_block, self, slice))
            return;
    }
    if (input.size > 0)
        self->stopped_early = true;
    else
        job_step(&asked->job, scan_block, self, END_OF_INPUT);
}

static void list_counts(scan *self) {
    query *asked = &self->query;
    uint64_t count;
    for (uint32_t pattern = 0; (count = tally_next(&asked->counts, &pattern)) > 0; pattern++) {
        if (self->full || !write_count(self->out, self->room, &asked->format, pattern, count)) {
            self->full = self->truncated = true;
            break;
        }
    }
    tally_clear(&asked->counts);
}

/* Writes the fields that ScanResponse and ScanResult share. */
static bool scan_input(scan *self, rope input) {
    self->query.match_count = self->unlisted = 0;
    self->truncated = self->stopped_early = false;
    if (input.size <= JOINED_BYTES ||
        (input.size <= BLOCK_BYTES && rope_peek(&input).size == input.size)) {
        uint8_t scratch[JOINED_BYTES];
        job_step(&self->query.job, scan_whole, self,
                 rope_take_run(&input, BLOCK_BYTES, scratch, sizeof scratch));
    } else {
        scan_in_slices(self, input);
    }
    if (self->query.counts_only)
        list_counts(self);
    write_number(self->out, RESULT_MATCH_COUNT, self->query.match_count);
    write_number(self->out, RESULT_TRUNCATED, self->truncated || self->stopped_early);
    write_number(self->out, RESULT_STOPPED_EARLY, self->stopped_early);
    return rpc_ok(self->query.job.call);
}

static bool open_scan(scan *self, rpc_call *call, matcher *service) {
    self->out = rpc_output(call);
    self->full = false;
    return query_open(&self->query, call, service);
}

void handle_scan(rpc_call *call, void *service) {
    scan self;
    if (open_scan(&self, call, service)) {
        self.room = self.query.reply_bytes - RESPONSE_TRAILER_BYTES;
        scan_input(&self, self.query.job.request.data);
        write_bytes(self.out, RESULT_SET_ID, self.query.job.set->id, SET_ID_LENGTH);
        write_number(self.out, RESULT_DECODED, self.query.options.decode != 0);
    }
    query_close(&self.query);
}

static void scan_documents(scan *self) {
    input_request *request = &self->query.job.request;
    size_t limit = self->query.reply_bytes;
    for (size_t left = request->document_count; left > 0 && self->out->size <= limit; left--) {
        size_t reserved = RESPONSE_TRAILER_BYTES + (left - 1) * BARE_RESULT_BYTES;
        self->room = limit > reserved ? limit - reserved : 0;
        size_t mark = begin_short_field(self->out, BATCH_RESULTS);
        if (!scan_input(self, input_request_next_document(request)))
            return;
        end_short_field(self->out, mark);
    }
    write_bytes(self->out, BATCH_SET_ID, self->query.job.set->id, SET_ID_LENGTH);
    write_number(self->out, RESULT_DECODED, self->query.options.decode != 0);
    if (self->out->size > limit)
        query_refuse_reply(&self->query, "a result for each of the documents");
}

void handle_scan_batch(rpc_call *call, void *service) {
    scan self;
    if (open_scan(&self, call, service))
        scan_documents(&self);
    query_close(&self.query);
}
