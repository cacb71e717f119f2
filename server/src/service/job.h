/* What the calls that scan or rewrite have in common: a set, and input that is fed to the engine
 * block by block, with other calls running in between. */
#ifndef SERVER_SERVICE_JOB_H
#define SERVER_SERVICE_JOB_H

#include "codec/input_request.h"
#include "service/matcher.h"

#include <protobuf-c/protobuf-c.h>

enum {
    BLOCK_BYTES = 64 << 10,
    /* A response's fields besides its matches, counts or data never take more. */
    RESPONSE_TRAILER_BYTES = 112,
    /* A stream sends what it has when a block ends with this much. */
    STREAM_RESPONSE_BYTES = 256 << 10
};

/* Fields that the responses of both streams have. */
enum {
    STREAM_DONE = 7,
    STREAM_CONSUMED_BYTES = 8
};

typedef struct job {
    rpc_call *call;
    matcher *service;
    matcher_worker *worker;
    live_set *set;
    input_request request;
    size_t block_work;
} job;

/* Reads the first request and finds its set. Close the job whether this fails or not. */
bool job_open(job *self, rpc_call *call, matcher *service);
void job_close(job *self);

/* Unpacks the first request's options. NULL on failure; free the result with wire_free. */
void *job_options(job *self, const ProtobufCMessageDescriptor *type);

/* Reads a stream's next request. False at its end too. */
bool job_read_chunk(job *self);

/* The block that ends a stream. */
#define END_OF_INPUT ((piece){NULL, 0})

typedef trawl_status engine_step(void *context, trawl_scanner *scanner, piece block,
                                 trawl_error *error);

/* Runs one step with a borrowed scanner. False if the engine stopped, or the call failed. */
bool job_step(job *self, engine_step *step, void *context, piece block);

/* Runs a step for each block of the input. */
bool job_feed(job *self, engine_step *step, void *context, rope input);

/* The same for the chunk in `request`; between blocks it calls `respond` if enough has gathered. */
bool job_feed_chunk(job *self, engine_step *step, bool (*respond)(void *context), void *context);

/* For the engine's callbacks, in place of rpc_pace. It pauses only in a flood, since a paused
 * callback keeps its scanner from other calls. */
bool job_pace(job *self, size_t work);

#endif
