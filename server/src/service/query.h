/* A job that scans: its ScanOptions, and its count of matches. */
#ifndef SERVER_SERVICE_QUERY_H
#define SERVER_SERVICE_QUERY_H

#include "codec/matches.h"
#include "service/job.h"
#include "service/tally.h"

#include <trawl/v1/matcher.pb-c.h>

enum {
    MATCH_WORK = 16 /* for rpc_pace: a match costs about as much as this many bytes */
};

typedef struct query {
    job job;
    Trawl__V1__ScanOptions *message; /* NULL if the request has none */
    trawl_scan_options options;      /* its max_matches is one more than the client's */
    uint64_t max_matches;            /* UINT64_MAX for no limit */
    bool counts_only;
    match_format format;
    size_t reply_bytes;

    uint64_t match_count; /* in the current input */
    tally counts;
    trawl_stream *stream;
} query;

/* Opens the job and reads the options. Close the query whether this fails or not. */
bool query_open(query *self, rpc_call *call, matcher *service);
void query_close(query *self);

/* Makes `stream`, or resets it. */
bool query_begin_stream(query *self);

/* Writes a block to `stream`, or ends it. */
trawl_status query_stream_step(query *self, trawl_scanner *scanner, piece block,
                               trawl_on_batch on_batch, void *context, trawl_error *error);

/* How many of the batch's matches are within max_matches. */
static inline size_t query_wanted(const query *self, const trawl_batch *batch) {
    uint64_t left = self->max_matches - self->match_count;
    return batch->count < left ? batch->count : (size_t)left;
}

/* Counts the batch's first `count` matches. False if the call has failed. */
bool query_count(query *self, const trawl_batch *batch, size_t count);

/* Fails the call, since `what` does not fit in a response. Returns false. */
bool query_refuse_reply(query *self, const char *what);

#endif
