/* ScanStream and ReplaceStream. A receive is always posted and every wait takes replies, so a
 * server that stops reading until its replies are read can never deadlock the writer. */
#include "error.h"
#include "old_server.h"
#include "options.h"
#include "result.h"
#include "set.h"
#include "wire/buffers.h"

#include <stdlib.h>

enum {
    CHUNK_BYTES = 256 << 10,
    WINDOW_BYTES = 4 << 20 /* sent, but not yet dealt with by the server */
};

/* What ScanStream and ReplaceStream do differently. */
typedef struct stream_kind {
    const char *path;
    const ProtobufCMessageDescriptor *reply_type;
    trawl_client_status (*deliver)(trawl_client_stream *stream, const void *reply);
} stream_kind;

struct trawl_client_stream {
    const stream_kind *kind;
    union {
        ProtobufCMessage base;
        Trawl__V1__ScanStreamRequest scan;
        Trawl__V1__ReplaceStreamRequest rewrite;
    } request;
    ProtobufCBinaryData *chunk; /* in `request` */
    tc_receiver receiver;
    trawl_on_output on_output;
    void *context;
    bool wants_decoding;

    tc_route route;
    tc_call call;
    uint64_t sent, consumed, settled, match_count;
    bool answered;              /* the server has found the set */
    bool ended;                 /* by the caller */
    bool done, cut_short;       /* the last reply has come; max_matches was the reason */
    trawl_client_error outcome; /* the first failure */
};

static trawl_client_status deliver_matches(trawl_client_stream *stream, const void *message) {
    const Trawl__V1__ScanStreamResponse *reply = message;
    if (tc_check_decoded(stream->wants_decoding, reply->decoded, &stream->outcome) !=
        TRAWL_CLIENT_OK)
        return stream->outcome.status;
    const tc_found found = {TC_FOUND_FIELDS(reply), .stopped_early = reply->truncated,
                            .set_id = reply->set_id, .input = {stream->settled, stream->sent}};
    stream->consumed = reply->consumed_bytes;
    stream->match_count = reply->match_count;
    stream->done = reply->done;
    stream->cut_short = reply->truncated;
    if (reply->settled_offset > stream->sent)
        return tc_fail_reply(&stream->outcome, "is about more input than was sent");
    trawl_client_status status = TRAWL_CLIENT_OK;
    if (reply->n_matches > 0 || reply->n_counts > 0 || reply->done)
        status = tc_deliver(&stream->receiver, &found, &stream->outcome);
    if (reply->settled_offset > stream->settled)
        stream->settled = reply->settled_offset;
    return status;
}

static trawl_client_status deliver_output(trawl_client_stream *stream, const void *message) {
    const Trawl__V1__ReplaceStreamResponse *reply = message;
    if (tc_check_decoded(stream->wants_decoding, reply->decoded, &stream->outcome) !=
        TRAWL_CLIENT_OK)
        return stream->outcome.status;
    stream->consumed = reply->consumed_bytes;
    stream->match_count = reply->match_count;
    stream->done = reply->done;
    if (reply->data.len > 0 &&
        stream->on_output(stream->context, reply->data.data, reply->data.len) != 0)
        return tc_stop(&stream->outcome);
    return TRAWL_CLIENT_OK;
}

static const stream_kind scanning = {WIRE_MATCHER_PATH("ScanStream"),
                                     &trawl__v1__scan_stream_response__descriptor, deliver_matches};
static const stream_kind rewriting = {WIRE_MATCHER_PATH("ReplaceStream"),
                                      &trawl__v1__replace_stream_response__descriptor,
                                      deliver_output};

/* There are no more replies. Only the last one vouches for the results, not the status. */
static trawl_client_status conclude(trawl_client_stream *stream) {
    trawl_client_error cause;
    trawl_client_status status = tc_call_finish(&stream->call, &cause);
    if (stream->done && stream->cut_short)
        return tc_fail(&stream->outcome, TRAWL_CLIENT_STOPPED, "stopped by max_matches");
    if (stream->done && stream->ended && stream->consumed == stream->sent)
        return TRAWL_CLIENT_OK;
    if (status == TRAWL_CLIENT_OK)
        return tc_fail_reply(&stream->outcome, "ended before the input did");
    stream->outcome = cause;
    return status;
}

static trawl_client_status take_reply(trawl_client_stream *stream) {
    void *reply;
    trawl_client_status status =
        tc_call_take(&stream->call, stream->kind->reply_type, &reply, &stream->outcome);
    if (status != TRAWL_CLIENT_OK)
        return status;
    tc_call_receive(&stream->call, false);
    stream->answered = true;
    status = stream->done ? tc_fail_reply(&stream->outcome, "goes on after its end")
                          : stream->kind->deliver(stream, reply);
    wire_free(reply);
    return status;
}

static bool is_open(const trawl_client_stream *stream) {
    return stream->call.handle != NULL;
}

/* Waits for one event and deals with it. Closes the call when it is over, for good or ill. */
static void step(trawl_client_stream *stream) {
    tc_call *call = &stream->call;
    if (call->receiving)
        tc_call_wait(call,
                     stream->answered ? tc_deadline(stream->route.client) : stream->route.deadline);
    if (call->receiving)
        return;
    bool over = !call->incoming;
    if ((over ? conclude(stream) : take_reply(stream)) != TRAWL_CLIENT_OK || over)
        tc_call_close(call);
}

static trawl_client_status report(const trawl_client_stream *stream, trawl_client_error *error) {
    if (error && stream->outcome.status != TRAWL_CLIENT_OK)
        *error = stream->outcome;
    return stream->outcome.status;
}

/* HAProxy 2.6 follows a refusal with a reset if the request is still open, and gRPC then reports
 * only CANCELLED. The same request, closed at once, gets the real status. */
static void ask_why_cancelled(trawl_client_stream *stream, tc_route *route) {
    tc_call call;
    tc_call_open(&call, route, stream->kind->path, route->deadline);
    tc_call_send(&call, &stream->request.base, true);
    tc_call_receive(&call, false);
    while (call.receiving)
        tc_call_wait(&call, route->deadline);
    trawl_client_error cause;
    if (!call.incoming && tc_call_finish(&call, &cause) != TRAWL_CLIENT_OK)
        stream->outcome = cause;
    tc_call_close(&call);
}

/* The first request has no input, so nothing is lost if this server cannot take the stream. */
static trawl_client_status attempt_open(void *operation, tc_route *route,
                                        trawl_client_error *error) {
    trawl_client_stream *stream = operation;
    stream->outcome.status = TRAWL_CLIENT_OK;
    tc_call_open(&stream->call, route, stream->kind->path, gpr_inf_future(GPR_CLOCK_MONOTONIC));
    tc_call_send(&stream->call, &stream->request.base, false);
    tc_call_receive(&stream->call, false);
    while (is_open(stream) && !stream->answered)
        step(stream);
    if (stream->outcome.status == TRAWL_CLIENT_CANCELLED)
        ask_why_cancelled(stream, route);
    return report(stream, error);
}

static trawl_client_status open_stream(trawl_client_set *set, trawl_client_stream *self,
                                       trawl_client_stream **stream, trawl_client_error *error) {
    self->route = tc_route_new(set->client);
    trawl_client_status status = tc_set_attempt(set, &self->route, attempt_open, self, error);
    if (status != TRAWL_CLIENT_OK) {
        trawl_client_stream_free(self);
        return status;
    }
    /* Later requests carry nothing but their chunk. */
    protobuf_c_message_init(self->request.base.descriptor, &self->request);
    *stream = self;
    return TRAWL_CLIENT_OK;
}

trawl_client_status trawl_client_scan_stream(trawl_client_set *set,
                                             const trawl_client_scan_options *options,
                                             trawl_client_on_result on_result, void *context,
                                             trawl_client_stream **stream,
                                             trawl_client_error *error) {
    if (stream)
        *stream = NULL;
    if (!set || !on_result || !stream)
        return tc_fail_null(error, "set, on_result or stream");
    Trawl__V1__ScanOptions wanted;
    trawl_client_status status = tc_scan_options(options, &wanted, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    trawl_client_stream *self = malloc(sizeof *self);
    if (!self)
        return tc_fail_memory(error);
    *self = (trawl_client_stream){.kind = &scanning,
                                  .request.scan = TRAWL__V1__SCAN_STREAM_REQUEST__INIT,
                                  .chunk = &self->request.scan.data,
                                  .receiver = tc_receiver_new(&wanted, on_result, context),
                                  .wants_decoding = wanted.n_decode > 0};
    self->request.scan.set = set->reference;
    self->request.scan.options = &wanted;
    return open_stream(set, self, stream, error);
}

trawl_client_status trawl_client_rewrite_stream(trawl_client_set *set,
                                                const trawl_rewrite_options *options,
                                                trawl_on_output on_output, void *context,
                                                trawl_client_stream **stream,
                                                trawl_client_error *error) {
    if (stream)
        *stream = NULL;
    if (!set || !on_output || !stream)
        return tc_fail_null(error, "set, on_output or stream");
    Trawl__V1__ReplaceOptions wanted;
    trawl_client_status status = tc_rewrite_options(options, &wanted, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    trawl_client_stream *self = malloc(sizeof *self);
    if (!self)
        return tc_fail_memory(error);
    *self = (trawl_client_stream){.kind = &rewriting,
                                  .request.rewrite = TRAWL__V1__REPLACE_STREAM_REQUEST__INIT,
                                  .chunk = &self->request.rewrite.data,
                                  .on_output = on_output,
                                  .context = context,
                                  .wants_decoding = wanted.n_decode > 0};
    self->request.rewrite.set = set->reference;
    self->request.rewrite.options = &wanted;
    return open_stream(set, self, stream, error);
}

void trawl_client_stream_free(trawl_client_stream *stream) {
    if (!stream)
        return;
    tc_call_close(&stream->call);
    tc_route_unpin(&stream->route);
    free(stream->receiver.room);
    free(stream);
}

/* Waits until no send is under way and at most `backlog` bytes await the server. Returns whether
 * the stream takes more input. */
static bool catch_up(trawl_client_stream *stream, uint64_t backlog) {
    while (is_open(stream) &&
           (stream->call.sending || stream->done || stream->consumed + backlog < stream->sent))
        step(stream);
    return is_open(stream);
}

trawl_client_status trawl_client_stream_write(trawl_client_stream *stream, const void *data,
                                              size_t size, trawl_client_error *error) {
    if (!stream || (!data && size > 0))
        return tc_fail_null(error, "stream or data");
    if (stream->ended && stream->outcome.status == TRAWL_CLIENT_OK)
        return tc_fail(error, TRAWL_CLIENT_FAILED_PRECONDITION, "the stream has ended");
    uint8_t *next = (uint8_t *)data;
    while (catch_up(stream, WINDOW_BYTES)) {
        size_t piece = size < CHUNK_BYTES ? size : CHUNK_BYTES;
        *stream->chunk = (ProtobufCBinaryData){piece, next};
        tc_call_send(&stream->call, &stream->request.base, false);
        stream->sent += piece;
        size -= piece;
        if (size == 0)
            break;
        next += piece;
    }
    return report(stream, error);
}

trawl_client_status trawl_client_stream_flush(trawl_client_stream *stream,
                                              trawl_client_error *error) {
    if (!stream)
        return tc_fail_null(error, "stream");
    catch_up(stream, 0);
    return report(stream, error);
}

trawl_client_status trawl_client_stream_end(trawl_client_stream *stream,
                                            trawl_client_error *error) {
    if (!stream)
        return tc_fail_null(error, "stream");
    if (catch_up(stream, stream->sent))
        tc_call_send(&stream->call, NULL, true);
    stream->ended = true;
    while (is_open(stream))
        step(stream);
    return report(stream, error);
}

uint64_t trawl_client_stream_settled(const trawl_client_stream *stream) {
    return stream ? stream->settled : 0;
}

uint64_t trawl_client_stream_count(const trawl_client_stream *stream) {
    return stream ? stream->match_count : 0;
}
