/* The backend that matches in this process. */
#include <stdlib.h>

#include "backend/backend.h"

typedef struct local_stream {
    const trawl_set *set;
    const stream_request *request;
    trawl_scanner *scanner;
    trawl_stream *scan; /* this one or the next */
    trawl_rewriter *rewriter;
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
    return stream;
}

static bool stream_begin(void *handle, failure *why) {
    local_stream *stream = handle;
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

static int pass_on(void *handle, const trawl_batch *batch) {
    const stream_request *request = ((local_stream *)handle)->request;
    match_batch matches = {.matches = batch->matches,
                           .count = batch->count,
                           .spans = batch->spans,
                           .encodings = batch->encodings};
    return request->on_matches(request->context, &matches);
}

static bool stream_write(void *handle, const void *data, size_t size, failure *why) {
    local_stream *stream = handle;
    const stream_request *request = stream->request;
    trawl_error error;
    trawl_status status =
        stream->scan != NULL
            ? trawl_stream_write(stream->scan, stream->scanner, data, size, pass_on, stream, &error)
            : trawl_rewriter_write(stream->rewriter, stream->scanner, data, size,
                                   request->on_output, request->context, &error);
    return check(status, &error, why);
}

static bool stream_end(void *handle, failure *why) {
    local_stream *stream = handle;
    const stream_request *request = stream->request;
    trawl_error error;
    trawl_status status =
        stream->scan != NULL
            ? trawl_stream_end(stream->scan, stream->scanner, pass_on, stream, &error)
            : trawl_rewriter_end(stream->rewriter, stream->scanner, request->on_output,
                                 request->context, &error);
    return check(status, &error, why);
}

static uint64_t stream_settled(const void *handle) {
    return trawl_stream_settled(((const local_stream *)handle)->scan);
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
};
