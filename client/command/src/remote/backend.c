/* An input that turns out to be small goes in one call,
 * which takes one round trip and is tried again if a replica goes away. Any other is streamed. */
#include "remote/backend.h"
#include "remote/servers.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    ONE_CALL_BYTES = 256 << 10
};

typedef struct remote_set {
    const connection_options *connection;
    trawl_client *client;
    trawl_client_set *handle;
    trawl_client_set_info *info;
    trawl_list *patterns;   /* if they were asked for */
    const trawl_list *list; /* those, or the caller's; NULL while scans follow a name */
} remote_set;

typedef struct remote_stream {
    const remote_set *set;
    const stream_request *request;
    trawl_client_scan_options options;
    byte_buffer held;          /* the input so far, while it fits one call */
    trawl_client_stream *call; /* NULL until it does not */
    bool idle;                 /* nothing was written since the last flush */
    bool overflowed;           /* one reply could not hold the results */
    bool strayed;              /* a result named a pattern that the set lacks */
    uint64_t rewritten;        /* by one call */
    trawl_client_status status;
    trawl_client_error error;
} remote_stream;

static void set_close(void *opened) {
    remote_set *set = opened;
    if (!set)
        return;
    trawl_client_set_info_free(set->info);
    trawl_client_set_free(set->handle);
    trawl_list_free(set->patterns);
    trawl_client_free(set->client);
    free(set);
}

/* A list is sent only if the server does not know its id. */
static bool find_set(remote_set *set, const set_request *request, failure *why) {
    char id[SET_ID_LENGTH + 1];
    if (request->list && !set_id_of_list(request->list, id))
        return fail_because(why, "out of memory");
    set->list = request->list;
    trawl_client_error error;
    trawl_client_status status = trawl_client_set_new(
        set->client, request->list ? id : request->name, request->list, &set->handle, &error);
    if (status == TRAWL_CLIENT_OK && request->store_as)
        status =
            trawl_client_compile(set->client, request->list, request->store_as, &set->info, &error);
    else if (status == TRAWL_CLIENT_OK)
        status = trawl_client_set_describe(set->handle, &set->info, NULL, &error);
    return status == TRAWL_CLIENT_OK || servers_fail(set->connection, &error, why);
}

static void *set_open(const set_request *request, failure *why) {
    if (request->store_as && !servers_check_single(request->connection, why))
        return NULL;
    remote_set *set = calloc(1, sizeof *set);
    if (!set) {
        fail_because(why, "out of memory");
        return NULL;
    }
    set->connection = request->connection;
    set->client = servers_open(request->connection, 0, why);
    if (set->client && find_set(set, request, why))
        return set;
    set_close(set);
    return NULL;
}

const trawl_client_set_info *remote_set_info(const void *opened) {
    return ((const remote_set *)opened)->info;
}

static bool set_describe(void *opened, set_summary *summary, failure *why) {
    (void)why;
    const trawl_client_set_info *info = remote_set_info(opened);
    *summary = (set_summary){.name = info->name,
                             .version = info->version,
                             .pattern_count = info->pattern_count,
                             .bytes = info->bytes,
                             .strategy = info->strategy};
    (void)snprintf(summary->id, sizeof summary->id, "%s", info->id);
    return true;
}

/* From here on the indexes must be those of this list, so scans no longer follow the name. */
static const trawl_list *set_patterns(void *opened, failure *why) {
    remote_set *set = opened;
    if (set->patterns)
        return set->patterns;
    trawl_client_set_info *info;
    trawl_client_set *by_id = NULL;
    trawl_client_error error;
    if (trawl_client_set_describe(set->handle, &info, &set->patterns, &error) != TRAWL_CLIENT_OK ||
        trawl_client_set_new(set->client, info->id, set->patterns, &by_id, &error) !=
            TRAWL_CLIENT_OK) {
        trawl_client_set_info_free(info);
        servers_fail(set->connection, &error, why);
        return NULL;
    }
    trawl_client_set_free(set->handle);
    trawl_client_set_info_free(set->info);
    set->handle = by_id;
    set->info = info;
    set->list = set->patterns;
    return set->patterns;
}

static bool set_has_tag(void *opened, const char *tag, bool *has_tag, failure *why) {
    remote_set *set = opened;
    trawl_client_error error;
    int found = 0;
    trawl_client_status status = trawl_client_set_has_tag(set->handle, tag, &found, &error);
    *has_tag = found;
    return status == TRAWL_CLIENT_OK || servers_fail(set->connection, &error, why);
}

static bool set_lacks_replacements(const void *opened) {
    const trawl_client_set_info *info = remote_set_info(opened);
    return info->pattern_count > 0 && !info->has_replacements;
}

static void *stream_open(void *set, const stream_request *request, failure *why) {
    remote_stream *stream = malloc(sizeof *stream);
    if (!stream) {
        fail_because(why, "out of memory");
        return NULL;
    }
    *stream = (remote_stream){.set = set, .request = request};
    const trawl_scan_options *scan = request->scan;
    if (scan)
        stream->options = (trawl_client_scan_options){.struct_size = sizeof stream->options,
                                                      .mode = scan->mode,
                                                      .unit = scan->unit,
                                                      .max_matches = scan->max_matches,
                                                      .tags = scan->tags,
                                                      .tag_count = scan->tag_count,
                                                      .decode = scan->decode};
    return stream;
}

static void stream_close(void *opened) {
    remote_stream *stream = opened;
    if (!stream)
        return;
    trawl_client_stream_free(stream->call);
    byte_buffer_free(&stream->held);
    free(stream);
}

static int pass_matches(void *context, const trawl_client_result *result) {
    remote_stream *stream = context;
    size_t pattern_count = stream->set->list ? trawl_list_count(stream->set->list) : SIZE_MAX;
    for (size_t index = 0; index < result->count; index++)
        stream->strayed |= result->matches[index].pattern >= pattern_count;
    if (stream->strayed || result->count == 0)
        return stream->strayed;
    const match_batch batch = {.matches = result->matches,
                               .count = result->count,
                               .spans = result->spans,
                               .labels = result->labels,
                               .encodings = result->encodings};
    return stream->request->on_matches(stream->request->context, &batch);
}

static int pass_whole_result(void *context, const trawl_client_result *result) {
    remote_stream *stream = context;
    bool at_limit = result->count > 0 && result->count == stream->options.max_matches;
    stream->overflowed = result->truncated && !at_limit;
    return stream->overflowed ? 0 : pass_matches(stream, result);
}

static bool is_running(const remote_stream *stream) {
    return stream->status == TRAWL_CLIENT_OK;
}

static bool report(const remote_stream *stream, failure *why) {
    if (stream->strayed)
        return fail_because(why, "the server reported a pattern that is not in the set");
    return is_running(stream) || stream->status == TRAWL_CLIENT_STOPPED ||
           servers_fail(stream->set->connection, &stream->error, why);
}

static void send_chunk(remote_stream *stream, const void *data, size_t size) {
    if (is_running(stream))
        stream->status = trawl_client_stream_write(stream->call, data, size, &stream->error);
}

static void start_streaming(remote_stream *stream) {
    if (stream->call || !is_running(stream))
        return;
    const stream_request *request = stream->request;
    stream->status =
        request->scan
            ? trawl_client_scan_stream(stream->set->handle, &stream->options, pass_matches, stream,
                                       &stream->call, &stream->error)
            : trawl_client_rewrite_stream(stream->set->handle, request->rewrite, request->on_output,
                                          request->context, &stream->call, &stream->error);
    if (stream->held.size > 0)
        send_chunk(stream, stream->held.data, stream->held.size);
}

/* Returns false if the results need a stream after all. */
static bool try_one_call(remote_stream *stream) {
    const stream_request *request = stream->request;
    const byte_buffer *input = &stream->held;
    if (request->scan) {
        stream->status =
            trawl_client_scan(stream->set->handle, input->data, input->size, &stream->options,
                              pass_whole_result, stream, &stream->error);
    } else {
        stream->status = trawl_client_rewrite(stream->set->handle, input->data, input->size,
                                              request->rewrite, request->on_output,
                                              request->context, &stream->rewritten, &stream->error);
        stream->overflowed = stream->status == TRAWL_CLIENT_RESOURCE_EXHAUSTED;
    }
    if (stream->overflowed)
        stream->status = TRAWL_CLIENT_OK;
    return !stream->overflowed;
}

static bool begin_input(void *opened, failure *why) {
    (void)why;
    remote_stream *stream = opened;
    trawl_client_stream_free(stream->call);
    stream->call = NULL;
    stream->held.size = 0;
    stream->idle = stream->overflowed = stream->strayed = false;
    stream->status = TRAWL_CLIENT_OK;
    return true;
}

static bool write_input(void *opened, const void *data, size_t size, failure *why) {
    remote_stream *stream = opened;
    stream->idle = false;
    if (!stream->call && stream->held.size + size <= ONE_CALL_BYTES) {
        byte_buffer_append(&stream->held, data, size);
        return !stream->held.failed || fail_because(why, "out of memory");
    }
    start_streaming(stream);
    send_chunk(stream, data, size);
    return report(stream, why);
}

static bool flush_input(void *opened, failure *why) {
    remote_stream *stream = opened;
    if (!stream->call && stream->held.size == 0)
        return true;
    start_streaming(stream);
    if (stream->idle)
        send_chunk(stream, NULL, 0); /* or the server would close the stream in the end */
    stream->idle = true;
    if (is_running(stream))
        stream->status = trawl_client_stream_flush(stream->call, &stream->error);
    return report(stream, why);
}

static bool end_input(void *opened, failure *why) {
    remote_stream *stream = opened;
    if (!stream->call && is_running(stream) && try_one_call(stream))
        return report(stream, why);
    start_streaming(stream);
    if (is_running(stream))
        stream->status = trawl_client_stream_end(stream->call, &stream->error);
    return report(stream, why);
}

static uint64_t settled_offset(const void *opened) {
    return trawl_client_stream_settled(((const remote_stream *)opened)->call);
}

static uint64_t rewritten_count(const void *opened) {
    const remote_stream *stream = opened;
    return stream->call ? trawl_client_stream_count(stream->call) : stream->rewritten;
}

const backend remote_backend = {.set_open = set_open,
                                .set_close = set_close,
                                .set_describe = set_describe,
                                .set_patterns = set_patterns,
                                .set_has_tag = set_has_tag,
                                .set_lacks_replacements = set_lacks_replacements,
                                .stream_open = stream_open,
                                .stream_close = stream_close,
                                .begin = begin_input,
                                .write = write_input,
                                .flush = flush_input,
                                .end = end_input,
                                .settled = settled_offset,
                                .rewritten = rewritten_count};
