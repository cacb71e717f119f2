/* What a load run sends, and for how long. It does not change once the workers start. */
#ifndef REMOTE_LOAD_PLAN_H
#define REMOTE_LOAD_PLAN_H

#include "base/messages.h"
#include "common/buffer.h"
#include "trawl.h"

#define LOAD_CALL_CHOICES "scan|batch|stream"

typedef enum load_call {
    LOAD_SCAN,
    LOAD_BATCH,
    LOAD_STREAM
} load_call;

typedef struct load_plan {
    load_call call;
    trawl_mode mode;
    uint64_t size;      /* of a document or chunk */
    uint64_t documents; /* in a batch */
    uint64_t chunks;    /* in a stream */
    uint64_t connections;
    uint64_t threads;
    uint64_t in_flight; /* on each connection */
    uint64_t rate;      /* calls per second in all; 0 is as many as are answered */
    double warm_up, duration, timeout;

    const char *set;
    const char *authorization; /* the metadata value, or NULL */
    byte_buffer bodies;        /* of the calls, which take turns over them */
    size_t body_bytes;
} load_plan;

/* Such as "ScanBatch". */
const char *load_plan_method(const load_plan *plan);
const char *load_plan_path(const load_plan *plan);

/* The documents or chunks in one call. */
uint64_t load_plan_pieces(const load_plan *plan);

/* Encodes the bodies ahead of the run, from consecutive pieces of the sample, which wraps round. */
bool load_plan_encode(load_plan *plan, const byte_buffer *sample, failure *why);

#endif
