/* The layers and passes of one scan.
 *
 * First come the readings of the input. Without decoding there is one, the input itself. JSON
 * replaces it with a layer. Each of the other decoders must only add matches, so it doubles the
 * readings: with it, and without. On each reading, each part has a pass, over the layers that its
 * case and encoding need. For loose patterns and addresses, decoded as JSON and URL:
 *
 *   input - json -+---------+--------- pass of addresses
 *                 |         +- loose - pass of loose patterns
 *                 +- url ---+--------- pass of addresses
 *                           +- loose - pass of loose patterns */
#ifndef TRAWL_SCAN_PIPELINE_H
#define TRAWL_SCAN_PIPELINE_H

#include "plan/set.h"
#include "scan/pass.h"

enum {
    TW_ADDING_DECODERS = TRAWL_DECODE_URL | TRAWL_DECODE_HTML | TRAWL_DECODE_ANSI,
    TW_ALL_DECODERS = TRAWL_DECODE_JSON | TW_ADDING_DECODERS,
    TW_MAX_READINGS = 8
};

/* Starts zeroed. */
typedef struct tw_pipeline {
    uint64_t decode;
    size_t reading_count; /* 0 until it is laid out */
    tw_layer *layers;     /* each after its source */
    size_t layer_count, layer_capacity;
    tw_pass *passes; /* those of patterns, then those of exceptions */
    size_t pass_count, pattern_pass_count;
    tw_source *sources; /* room for those of all passes of patterns */
} tw_pipeline;

/* Replaces what it had. Returns false when out of memory, and is then zeroed. */
bool tw_pipeline_lay_out(tw_pipeline *pipeline, const trawl_set *set, uint64_t decode);

/* Begins another input. */
static inline void tw_pipeline_rewind(tw_pipeline *pipeline) {
    for (tw_pass *pass = pipeline->passes, *end = pass + pipeline->pass_count; pass < end; pass++) {
        pass->position = pass->decidable = pass->earliest = pass->looked = pass->stride = 0;
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
            pass->covers[at].first = pass->covers[at].end = 0;
        tw_progress_reset(&pass->progress);
    }
    for (size_t at = 0; at < pipeline->layer_count; at++) {
        pipeline->layers[at].keep = 0;
        tw_view_reset(&pipeline->layers[at].view);
    }
}

/* Leaves it zeroed. */
void tw_pipeline_free(tw_pipeline *pipeline);

size_t tw_pipeline_bytes(const tw_pipeline *pipeline);

/* Works out what each layer must keep, and returns the first offset of the input that any pass or
 * layer will read again. */
uint64_t tw_pipeline_keep(tw_pipeline *pipeline);

#endif
