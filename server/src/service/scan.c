/* Scan and ScanBatch. Matches go into the reply as the engine finds them. Once it is full they are
 * only counted, up to a cap for the whole call. */
#include "codec/writer.h"
#include "service/query.h"

/* The proto states the first two. */
enum {
    SLICE_BYTES = 256 << 10,
    MAX_UNLISTED_MATCHES = 1 << 26,
    JOINED_BYTES = 16 << 10, /* a scattered input up to this size is copied, and scanned at once */
    BARE_RESULT_BYTES = 14,  /* a batch's result that lists nothing, at the most */
    GROUP_DOCUMENTS = 256
};

typedef struct scan {
    query query;
    byte_buffer *out;
    size_t room; /* the size up to which `out` takes matches */
    bool full;   /* and stays so, since documents share the room in order */

    uint64_t unlisted; /* the matches that were counted since then */

    /* Of the current input. */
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
    size_t allowed = MAX_UNLISTED_MATCHES - self->unlisted;
    size_t unlisted = count - listed < allowed ? count - listed : allowed;
    self->unlisted += unlisted;
    /* Even past the cap, a document that holds a match must not have a count of 0. */
    if (self->query.match_count + listed + unlisted == 0)
        return 1;
    return listed + unlisted;
}

static bool is_past_cap(const scan *self) {
    return self->unlisted == MAX_UNLISTED_MATCHES;
}

/* Returns whether the scan of this input is to stop. */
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

static void scan_input(scan *self, rope input) {
    if (input.size <= JOINED_BYTES ||
        (input.size <= BLOCK_BYTES && rope_peek(&input).size == input.size)) {
        uint8_t scratch[JOINED_BYTES];
        job_step(&self->query.job, scan_whole, self,
                 rope_take_run(&input, BLOCK_BYTES, scratch, sizeof scratch));
    } else {
        scan_in_slices(self, input);
    }
}

/* Writes the rest of the fields that ScanResponse and ScanResult share. */
static void end_input(scan *self) {
    if (self->query.counts_only)
        list_counts(self);
    write_number(self->out, RESULT_MATCH_COUNT, self->query.match_count);
    write_number(self->out, RESULT_TRUNCATED, self->truncated || self->stopped_early);
    write_number(self->out, RESULT_STOPPED_EARLY, self->stopped_early);
    self->query.match_count = 0;
    self->truncated = self->stopped_early = false;
}

static bool open_scan(scan *self, rpc_call *call, matcher *service) {
    self->out = rpc_output(call);
    self->unlisted = 0;
    self->full = self->truncated = self->stopped_early = false;
    return query_open(&self->query, call, service);
}

void handle_scan(rpc_call *call, void *service) {
    scan self;
    if (open_scan(&self, call, service)) {
        self.room = self.query.reply_bytes - RESPONSE_TRAILER_BYTES;
        scan_input(&self, self.query.job.request.data);
        end_input(&self);
        write_bytes(self.out, RESULT_SET_ID, self.query.job.set->id, SET_ID_LENGTH);
        write_number(self.out, RESULT_DECODED, self.query.options.decode != 0);
    }
    query_close(&self.query);
}

/* ---- Batches ---- */

/* Small documents go to the engine in groups, which it searches in one pass. It calls back only for
 * those that hold a match, so the results of the others are written as it moves past them. */
typedef struct batch_scan {
    scan scan;
    size_t results_left; /* that have not begun */
    size_t result_mark;

    trawl_document group[GROUP_DOCUMENTS];
    size_t group_count;
    size_t group_bytes;
    size_t current; /* the document of the group whose result has begun */
} batch_scan;

/* Keeps room for the results that follow, however many matches this one has. */
static void begin_result(batch_scan *self) {
    size_t limit = self->scan.query.reply_bytes;
    self->results_left--;
    size_t reserved = RESPONSE_TRAILER_BYTES + self->results_left * BARE_RESULT_BYTES;
    self->scan.room = limit > reserved ? limit - reserved : 0;
    self->result_mark = begin_short_field(self->scan.out, BATCH_RESULTS);
}

static void end_result(batch_scan *self) {
    end_input(&self->scan);
    end_short_field(self->scan.out, self->result_mark);
}

static void scan_alone(batch_scan *self, rope document) {
    begin_result(self);
    scan_input(&self->scan, document);
    end_result(self);
}

static void move_to(batch_scan *self, size_t document) {
    for (; self->current < document; self->current++) {
        end_result(self);
        begin_result(self);
    }
}

/* At max_matches the engine itself goes on to the next document. */
static int on_group_batch(void *context, const trawl_batch *batch) {
    batch_scan *self = context;
    move_to(self, batch->document);
    bool stops = on_batch(&self->scan, batch);
    return stops && (is_past_cap(&self->scan) || !rpc_ok(self->scan.query.job.call));
}

static trawl_status scan_together(void *context, trawl_scanner *scanner, piece size_only,
                                  trawl_error *error) {
    (void)size_only;
    batch_scan *self = context;
    return trawl_scan_documents(scanner, self->group, self->group_count, &self->scan.query.options,
                                on_group_batch, self, error);
}

static void scan_group(batch_scan *self) {
    if (self->group_count == 0)
        return;
    job *work = &self->scan.query.job;
    self->current = 0;
    begin_result(self);
    if (job_step(work, scan_together, self, (piece){NULL, self->group_bytes}))
        move_to(self, self->group_count - 1);
    end_result(self);
    /* Documents remain if the cap stopped the engine. Each of them now ends at its first match. */
    for (size_t next = self->current + 1; next < self->group_count && rpc_ok(work->call); next++)
        scan_alone(self, rope_of_bytes(self->group[next].data, self->group[next].size));
    self->group_count = self->group_bytes = 0;
}

static void add_document(batch_scan *self, rope document) {
    piece start = rope_peek(&document);
    if (start.size < document.size || document.size > JOINED_BYTES || is_past_cap(&self->scan)) {
        scan_group(self);
        scan_alone(self, document);
        return;
    }
    self->group[self->group_count++] = (trawl_document){start.data, start.size};
    self->group_bytes += start.size;
    if (self->group_count == GROUP_DOCUMENTS || self->group_bytes >= BLOCK_BYTES)
        scan_group(self);
}

static void scan_documents(batch_scan *self) {
    query *asked = &self->scan.query;
    input_request *request = &asked->job.request;
    byte_buffer *out = self->scan.out;
    self->results_left = request->document_count;
    self->group_count = self->group_bytes = 0;
    for (size_t index = 0; index < request->document_count; index++) {
        if (!rpc_ok(asked->job.call) || out->size > asked->reply_bytes)
            break;
        add_document(self, input_request_next_document(request));
    }
    if (rpc_ok(asked->job.call))
        scan_group(self);
    write_bytes(out, BATCH_SET_ID, asked->job.set->id, SET_ID_LENGTH);
    write_number(out, RESULT_DECODED, asked->options.decode != 0);
    if (out->size > asked->reply_bytes)
        query_refuse_reply(asked, "a result for each of the documents");
}

void handle_scan_batch(rpc_call *call, void *service) {
    batch_scan self;
    if (open_scan(&self.scan, call, service))
        scan_documents(&self);
    query_close(&self.scan.query);
}
