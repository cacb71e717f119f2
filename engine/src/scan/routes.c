#include "scan/routes.h"

#include <stdlib.h>

/* The layer with this source and rule, which lanes share. */
static tw_layer *layer_for(tw_routes *routes, tw_layer *source, tw_layer_rule rule) {
    tw_layer *layer = routes->layers;
    for (; layer < routes->layers + routes->layer_count; layer++)
        if (layer->source == source && layer->rule.folding == rule.folding &&
            layer->rule.decoder == rule.decoder && layer->rule.encoding == rule.encoding &&
            layer->rule.is_odd == rule.is_odd)
            return layer;
    assert(routes->layer_count < routes->layer_capacity);
    routes->layer_count++;
    *layer = (tw_layer){.source = source, .rule = rule};
    return layer;
}

static void add_readings(tw_routes *routes, const trawl_set *set, tw_layer **readings) {
    const tw_idle_escapes *idle = routes->decode == TRAWL_DECODE_JSON ? &set->idle_escapes : NULL;
    size_t count = 1;
    if (routes->decode & TRAWL_DECODE_JSON)
        readings[0] =
            layer_for(routes, NULL, (tw_layer_rule){.decoder = TRAWL_DECODE_JSON, .idle = idle});
    for (trawl_decode bit = TRAWL_DECODE_URL; bit <= TRAWL_DECODE_ANSI; bit *= 2)
        for (size_t at = 0, known = count; (routes->decode & bit) && at < known; at++)
            readings[count++] = layer_for(routes, readings[at], (tw_layer_rule){.decoder = bit});
}

static void add_lanes(tw_routes *routes, const tw_part *part, size_t first_pass,
                      tw_layer *const *readings) {
    for (size_t reading = 0; reading < routes->reading_count; reading++) {
        for (size_t pass = 0; pass < tw_part_passes(part); pass++) {
            tw_layer *layer = readings[reading];
            if (part->encoding != TRAWL_ENCODING_PLAIN)
                layer = layer_for(routes, layer,
                                  (tw_layer_rule){.encoding = part->encoding, .is_odd = pass});
            if (part->folding)
                layer = layer_for(routes, layer, (tw_layer_rule){.folding = part->folding});
            routes->lanes[routes->lane_count++] =
                (tw_lane){.part = part,
                          .layer = layer,
                          .adding = reading ? readings[reading] : NULL,
                          .reading = reading,
                          .pass = first_pass + pass};
            routes->pattern_lane_count += !part->is_exception;
        }
    }
}

bool tw_routes_lay_out(tw_routes *routes, const trawl_set *set, uint64_t decode) {
    tw_routes_free(routes);
    routes->decode = decode;
    routes->reading_count = (size_t)1 << __builtin_popcountll(decode & TW_ADDING_DECODERS);
    size_t layers = decode != 0; /* in each reading, at most */
    for (const tw_part *part = set->parts; part < set->parts + set->part_count; part++)
        layers += tw_part_passes(part) * ((part->encoding != 0) + (part->folding != NULL));
    const size_t lanes = TW_MAX(set->pass_count, 1) * routes->reading_count;
    routes->layer_capacity = layers * routes->reading_count;
    /* One allocation, since a stream is made for each small rewrite. */
    routes->lanes = calloc(1, lanes * (sizeof(tw_lane) + TW_MAX_KEY_SETS * sizeof(tw_source)) +
                                  routes->layer_capacity * sizeof(tw_layer));
    if (!routes->lanes) {
        tw_routes_free(routes);
        return false;
    }
    routes->sources = (tw_source *)(routes->lanes + lanes);
    routes->layers = (tw_layer *)(routes->sources + TW_MAX_KEY_SETS * lanes);
    tw_layer *readings[TW_MAX_READINGS] = {0};
    add_readings(routes, set, readings);
    for (size_t at = 0, pass = 0; at < set->part_count; pass += tw_part_passes(&set->parts[at++]))
        add_lanes(routes, &set->parts[at], pass, readings);
    return true;
}

void tw_routes_free(tw_routes *routes) {
    for (size_t at = 0; at < routes->layer_count; at++)
        tw_view_free(&routes->layers[at].view);
    for (size_t at = routes->pattern_lane_count; at < routes->lane_count; at++)
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            free(routes->lanes[at].covers[key_set].spans);
    free(routes->lanes);
    *routes = (tw_routes){0};
}

size_t tw_routes_bytes(const tw_routes *routes) {
    size_t bytes = routes->lane_count * (sizeof(tw_lane) + TW_MAX_KEY_SETS * sizeof(tw_source)) +
                   routes->layer_capacity * sizeof(tw_layer);
    for (size_t at = 0; at < routes->layer_count; at++)
        bytes += tw_view_bytes(&routes->layers[at].view);
    for (size_t at = routes->pattern_lane_count; at < routes->lane_count; at++)
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            bytes += routes->lanes[at].covers[key_set].capacity * sizeof(trawl_span);
    return bytes;
}

static void lower_keep(tw_layer *layer, uint64_t *input_keep, uint64_t offset) {
    uint64_t *keep = layer ? &layer->keep : input_keep;
    *keep = TW_MIN(*keep, offset);
}

uint64_t tw_routes_keep(tw_routes *routes) {
    uint64_t keep = UINT64_MAX;
    for (size_t at = 0; at < routes->layer_count; at++)
        routes->layers[at].keep = routes->layers[at].view.window.end;
    for (tw_lane *lane = routes->lanes, *end = lane + routes->lane_count; lane < end; lane++) {
        bool has_context = lane->part->looks_around || lane->part->ranges || lane->layer;
        lower_keep(lane->layer, &keep,
                   tw_less(tw_lane_first_start(lane), has_context ? TW_BOUNDARY_CONTEXT_BYTES : 0));
    }
    for (size_t at = routes->layer_count; at-- > 0;) {
        tw_layer *layer = &routes->layers[at];
        layer->keep = TW_MAX(layer->keep, layer->view.window.start);
        tw_place place = tw_view_place(&layer->view, layer->keep);
        lower_keep(layer->source, &keep,
                   tw_less(TW_MIN(place.before, place.start), TW_BOUNDARY_CONTEXT_BYTES));
    }
    return keep;
}
