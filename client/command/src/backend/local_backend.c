/* The backend that matches in this process. */
#include <stdlib.h>

#include "backend/backend.h"
#include "backend/skim.h"

enum {
    /* Skimming is tried on text with a match in every this many bytes, and kept up while it spares
     * the engine half of the text. Below that density the engine's time goes into reading, which
     * costs no more than finding the lines would. */
    DENSE_BYTES_PER_MATCH = 24,
    /* Density is first judged on this much, since dense text is slow to scan. */
    SAMPLE_BYTES = 8 << 10,
    /* After a try that did not pay, this many chunks are scanned whole. */
    CHUNKS_BETWEEN_TRIES = 32,
    SHIFTED_BATCH = 256
};

typedef struct local_stream {
    const trawl_set *set;
    const stream_request *request;
    trawl_scanner *scanner;
    trawl_stream *scan; /* this one or the next */
    trawl_rewriter *rewriter;

    /* Skimmed lines bypass `scan`, which then starts again at a later offset. */
    uint64_t scan_origin;
    uint64_t written; /* of the input */
    bool has_stopped;

    bool may_skim;
    bool is_dense;
    uint64_t match_count; /* ever delivered by `scan` */
    unsigned chunks_to_wait;
    skimmer skim;
} local_stream;

static bool check(trawl_status status, const trawl_error *error, failure *why) {
    return status == TRAWL_OK || status == TRAWL_STOPPED || fail_because(why, "%s", error->message);
}

static void *set_open(const set_request *request, failure *why) {
    trawl_set *set = NULL;
    trawl_error error;
    check(trawl_compile(request->list, NULL, &set, &error), &error, why);
    return set;
}

static void set_close(void *set) {
    trawl_set_free(set);
}

static bool set_describe(void *set, set_summary *summary, failure *why) {
    const trawl_set_info *info = trawl_set_describe(set);
    *summary = (set_summary){
        .pattern_count = info->pattern_count, .bytes = info->bytes, .strategy = info->strategy};
    return set_id_of_list(trawl_set_list(set), summary->id) || fail_because(why, "out of memory");
}

static void stream_close(void *handle) {
    local_stream *stream = handle;
    skimmer_free(&stream->skim);
    trawl_stream_free(stream->scan);
    trawl_rewriter_free(stream->rewriter);
    trawl_scanner_free(stream->scanner);
    free(stream);
}

static void *stream_open(void *set, const stream_request *request, failure *why) {
    local_stream *stream = calloc(1, sizeof *stream);
    if (stream == NULL) {
        fail_because(why, "out of memory");
        return NULL;
    }
    stream->set = set;
    stream->request = request;
    trawl_error error;
    trawl_status status = trawl_scanner_new(set, &stream->scanner, &error);
    if (status == TRAWL_OK && request->scan != NULL)
        status = trawl_stream_new(set, request->scan, &stream->scan, &error);
    if (!check(status, &error, why)) {
        stream_close(stream);
        return NULL;
    }
    stream->may_skim = request->one_per_line_will_do && request->traits.can_skim;
    stream->skim = (skimmer){.scanner = stream->scanner,
                             .options = request->scan,
                             .has_boundaries = request->traits.has_boundaries,
                             .accepts = request->accepts,
                             .context = request->context};
    return stream;
}

static bool stream_begin(void *handle, failure *why) {
    local_stream *stream = handle;
    stream->scan_origin = stream->written = 0;
    stream->has_stopped = false;
    if (stream->scan != NULL) {
        trawl_stream_reset(stream->scan);
        return true;
    }
    trawl_rewriter_free(stream->rewriter);
    trawl_error error;
    return check(
        trawl_rewriter_new(stream->set, stream->request->rewrite, &stream->rewriter, &error),
        &error, why);
}

static bool deliver(local_stream *stream, const match_batch *batch) {
    const stream_request *request = stream->request;
    stream->has_stopped = request->on_matches(request->context, batch) != 0;
    return stream->has_stopped;
}

/* A stream that skims has no spans or encodings to pass on. */
static bool deliver_shifted(local_stream *stream, const trawl_batch *batch) {
    trawl_match shifted[SHIFTED_BATCH];
    for (size_t done = 0; done < batch->count && !stream->has_stopped;) {
        size_t count = 0;
        for (; count < SHIFTED_BATCH && done < batch->count; count++) {
            shifted[count] = batch->matches[done++];
            shifted[count].start += stream->scan_origin;
            shifted[count].end += stream->scan_origin;
        }
        deliver(stream, &(match_batch){.matches = shifted, .count = count});
    }
    return stream->has_stopped;
}

static int pass_on(void *handle, const trawl_batch *batch) {
    local_stream *stream = handle;
    stream->match_count += batch->count;
    if (stream->scan_origin != 0)
        return deliver_shifted(stream, batch);
    return deliver(stream, &(match_batch){.matches = batch->matches,
                                          .count = batch->count,
                                          .spans = batch->spans,
                                          .encodings = batch->encodings});
}

static bool scan_chunk(local_stream *stream, const char *text, size_t size, failure *why) {
    uint64_t matches_before = stream->match_count;
    trawl_error error;
    trawl_status status =
        trawl_stream_write(stream->scan, stream->scanner, text, size, pass_on, stream, &error);
    stream->written += size;
    stream->is_dense = (stream->match_count - matches_before) * DENSE_BYTES_PER_MATCH > size;
    return check(status, &error, why);
}

static bool end_scan(local_stream *stream, failure *why) {
    trawl_error error;
    return check(trawl_stream_end(stream->scan, stream->scanner, pass_on, stream, &error), &error,
                 why);
}

/* The lines between the chunk's first and last LF are skimmed, and the unfinished ones at its two
 * ends go through the engine's stream. */
static bool skim_chunk(local_stream *stream, const char *text, size_t size, failure *why) {
    const char *first = memchr(text, '\n', size);
    const char *last = memrchr(text, '\n', size);
    if (first == NULL || last == NULL)
        return scan_chunk(stream, text, size, why);
    const char *next = first + 1;
    const char *end = last + 1;
    uint64_t offset = stream->written;
    if (!scan_chunk(stream, text, (size_t)(next - text), why) || !end_scan(stream, why))
        return false;
    stream->skim.scanned = 0;
    for (skim_result lines; next < end && !stream->has_stopped; next += lines.size) {
        if (!skim_lines(&stream->skim, next, (size_t)(end - next), offset + (uint64_t)(next - text),
                        &lines))
            return fail_because(why, "out of memory");
        if (lines.count > 0)
            deliver(stream, &(match_batch){.matches = lines.matches, .count = lines.count});
    }
    if (stream->has_stopped)
        return true;
    /* The stream starts again at the last LF, so that what follows is not the start of an input. */
    size_t restart = (size_t)(end - 1 - text);
    trawl_stream_reset(stream->scan);
    stream->scan_origin = stream->written = offset + restart;
    bool ok = scan_chunk(stream, text + restart, size - restart, why);
    stream->is_dense = stream->skim.scanned < size / 2;
    stream->chunks_to_wait = stream->is_dense ? 0 : CHUNKS_BETWEEN_TRIES;
    return ok;
}

static bool scan_or_skim(local_stream *stream, const char *text, size_t size, failure *why) {
    if (stream->match_count == 0 && stream->written == 0 && size > 2 * (size_t)SAMPLE_BYTES) {
        if (!scan_chunk(stream, text, SAMPLE_BYTES, why))
            return false;
        text += SAMPLE_BYTES;
        size -= SAMPLE_BYTES;
    }
    if (stream->has_stopped)
        return true;
    if (stream->chunks_to_wait > 0)
        stream->chunks_to_wait--;
    else if (stream->is_dense)
        return skim_chunk(stream, text, size, why);
    return scan_chunk(stream, text, size, why);
}

static bool stream_write(void *handle, const void *data, size_t size, failure *why) {
    local_stream *stream = handle;
    if (stream->scan != NULL)
        return (stream->may_skim ? scan_or_skim : scan_chunk)(stream, data, size, why);
    const stream_request *request = stream->request;
    trawl_error error;
    return check(trawl_rewriter_write(stream->rewriter, stream->scanner, data, size,
                                      request->on_output, request->context, &error),
                 &error, why);
}

static bool stream_end(void *handle, failure *why) {
    local_stream *stream = handle;
    if (stream->scan != NULL)
        return stream->has_stopped || end_scan(stream, why);
    const stream_request *request = stream->request;
    trawl_error error;
    return check(trawl_rewriter_end(stream->rewriter, stream->scanner, request->on_output,
                                    request->context, &error),
                 &error, why);
}

static uint64_t stream_settled(const void *handle) {
    const local_stream *stream = handle;
    return stream->scan_origin + trawl_stream_settled(stream->scan);
}

static uint64_t stream_rewritten(const void *handle) {
    return trawl_rewriter_count(((const local_stream *)handle)->rewriter);
}

const backend local_backend = {
    .set_open = set_open,
    .set_close = set_close,
    .set_describe = set_describe,
    .stream_open = stream_open,
    .stream_close = stream_close,
    .begin = stream_begin,
    .write = stream_write,
    .end = stream_end,
    .settled = stream_settled,
    .rewritten = stream_rewritten,
};
