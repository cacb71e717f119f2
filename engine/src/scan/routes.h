/* The layers and lanes of one scan.
 *
 * First come the readings of the input. Without decoding there is one, the input itself. JSON
 * replaces it with a layer. Each of the other decoders must only add matches, so it doubles the
 * readings: with it, and without. On each reading, each part has a lane, over the layers that its
 * case and encoding need. For loose patterns and addresses, decoded as JSON and URL:
 *
 *   input - json -+---------+--------- lane of addresses
 *                 |         +- loose - lane of loose patterns
 *                 +- url ---+--------- lane of addresses
 *                           +- loose - lane of loose patterns */
#ifndef TRAWL_SCAN_ROUTES_H
#define TRAWL_SCAN_ROUTES_H

#include "plan/set.h"
#include "scan/lane.h"

enum {
    TW_ADDING_DECODERS = TRAWL_DECODE_URL | TRAWL_DECODE_HTML | TRAWL_DECODE_ANSI,
    TW_ALL_DECODERS = TRAWL_DECODE_JSON | TW_ADDING_DECODERS,
    TW_MAX_READINGS = 8
};

/* Starts zeroed. */
typedef struct tw_routes {
    uint64_t decode;
    size_t reading_count; /* 0 until it is laid out */
    tw_layer *layers;     /* each after its source */
    size_t layer_count, layer_capacity;
    tw_lane *lanes; /* those of patterns, then those of exceptions */
    size_t lane_count, pattern_lane_count;
    tw_source *sources; /* room for those of all lanes of patterns */
} tw_routes;

/* Replaces what it had. Returns false when out of memory, and is then zeroed. */
bool tw_routes_lay_out(tw_routes *routes, const trawl_set *set, uint64_t decode);

/* Begins another input. */
static inline void tw_routes_rewind(tw_routes *routes) {
    for (tw_lane *lane = routes->lanes, *end = lane + routes->lane_count; lane < end; lane++) {
        lane->position = lane->decidable = lane->earliest = lane->looked = lane->stride = 0;
        for (size_t at = 0; at < TW_MAX_KEY_SETS; at++)
            lane->covers[at].first = lane->covers[at].end = 0;
        tw_progress_reset(&lane->progress);
    }
    for (size_t at = 0; at < routes->layer_count; at++) {
        routes->layers[at].keep = 0;
        tw_view_reset(&routes->layers[at].view);
    }
}

/* Leaves it zeroed. */
void tw_routes_free(tw_routes *routes);

size_t tw_routes_bytes(const tw_routes *routes);

/* Works out what each layer must keep, and returns the first offset of the input that any lane or
 * layer will read again. */
uint64_t tw_routes_keep(tw_routes *routes);

#endif
