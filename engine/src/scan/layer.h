/* A layer is a view together with its rule and its source, which is another layer or the input.
 * Wherever a layer is taken, NULL stands for the input. */
#ifndef TRAWL_SCAN_LAYER_H
#define TRAWL_SCAN_LAYER_H

#include "simd/tier.h"
#include "view/escapes.h"
#include "view/folding.h"
#include "view/view.h"

/* Just one of these three ways to read is set. */
typedef struct tw_layer_rule {
    const tw_folding *folding;
    trawl_decode decoder;
    trawl_encoding encoding;
    bool is_odd;                 /* with an encoding */
    const tw_idle_escapes *idle; /* with JSON, if no other decoder follows it */
} tw_layer_rule;

typedef struct tw_layer {
    struct tw_layer *source;
    tw_layer_rule rule;
    uint64_t keep; /* nothing before this will be read again */
    tw_view view;
} tw_layer;

static inline const tw_window *tw_layer_text(const tw_layer *layer, const tw_window *input) {
    return layer ? &layer->view.window : input;
}

/* Reads all that its source has; or if that is the input, up to `limit`. Returns false when out of
 * memory. */
bool tw_layer_extend(tw_layer *layer, const tw_tier *tier, const tw_window *input, uint64_t limit);

/* False if its offsets are those of the input. */
static inline bool tw_layer_has_edits(const tw_layer *layer) {
    while (layer && !layer->view.edit_count)
        layer = layer->source;
    return layer != NULL;
}

/* Where in the input a match starts, or ends, that does so at this offset of the layer. */
static inline uint64_t tw_layer_start(tw_layer *layer, uint64_t offset) {
    for (; layer; layer = layer->source)
        if (layer->view.edit_count)
            offset = tw_view_place(&layer->view, offset).start;
    return offset;
}

static inline uint64_t tw_layer_end(tw_layer *layer, uint64_t offset) {
    for (; layer; layer = layer->source)
        if (layer->view.edit_count)
            offset = tw_view_place(&layer->view, offset).end;
    return offset;
}

/* The same for an offset that may lie beyond what the layer has read: the least it can become. */
uint64_t tw_layer_least_end(tw_layer *layer, uint64_t offset);

/* The last offset of the layer, from `low` to `high`, that ends no later than an offset of the
 * input; `low` if none does. */
uint64_t tw_layer_offset(tw_layer *layer, uint64_t input_offset, uint64_t low, uint64_t high);

#endif
