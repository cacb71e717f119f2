#include "scan/pipeline.h"

#include <stdlib.h>

/* The layer with this source and rule, which passes share. */
static tw_layer *layer_for(tw_pipeline *pipeline, tw_layer *source, tw_layer_rule rule) {
    tw_layer *layer = pipeline->layers;
    for (; layer < pipeline->layers + pipeline->layer_count; layer++)
        if (layer->source == source && layer->rule.folding == rule.folding &&
            layer->rule.decoder == rule.decoder && layer->rule.encoding == rule.encoding &&
            layer->rule.is_odd == rule.is_odd)
            return layer;
    assert(pipeline->layer_count < pipeline->layer_capacity);
    pipeline->layer_count++;
    *layer = (tw_layer){.source = source, .rule = rule};
    return layer;
}

static void add_readings(tw_pipeline *pipeline, const trawl_set *set, tw_layer **readings) {
    const tw_idle_escapes *idle = pipeline->decode == TRAWL_DECODE_JSON ? &set->idle_escapes : NULL;
    size_t count = 1;
    if (pipeline->decode & TRAWL_DECODE_JSON)
        readings[0] =
            layer_for(pipeline, NULL, (tw_layer_rule){.decoder = TRAWL_DECODE_JSON, .idle = idle});
    for (trawl_decode bit = TRAWL_DECODE_URL; bit <= TRAWL_DECODE_ANSI; bit *= 2)
        for (size_t at = 0, known = count; (pipeline->decode & bit) && at < known; at++)
            readings[count++] = layer_for(pipeline, readings[at], (tw_layer_rule){.decoder = bit});
}

static void add_passes(tw_pipeline *pipeline, const tw_part *part, size_t first_worker,
                       tw_layer *const *readings) {
    for (size_t reading = 0; reading < pipeline->reading_count; reading++) {
        for (size_t alignment = 0; alignment < tw_part_passes(part); alignment++) {
            tw_layer *layer = readings[reading];
            if (part->encoding != TRAWL_ENCODING_PLAIN)
                layer = layer_for(pipeline, layer,
                                  (tw_layer_rule){.encoding = part->encoding, .is_odd = alignment});
            if (part->folding)
                layer = layer_for(pipeline, layer, (tw_layer_rule){.folding = part->folding});
            pipeline->passes[pipeline->pass_count++] =
                (tw_pass){.part = part,
                          .layer = layer,
                          .adding = reading ? readings[reading] : NULL,
                          .reading = reading,
                          .worker = first_worker + alignment};
            pipeline->pattern_pass_count += !part->is_exception;
        }
    }
}

bool tw_pipeline_lay_out(tw_pipeline *pipeline, const trawl_set *set, uint64_t decode) {
    tw_pipeline_free(pipeline);
    pipeline->decode = decode;
    pipeline->reading_count = (size_t)1 << __builtin_popcountll(decode & TW_ADDING_DECODERS);
    size_t layers = decode != 0; /* in each reading, at most */
    for (const tw_part *part = set->parts; part < set->parts + set->part_count; part++)
        layers += tw_part_passes(part) * ((part->encoding != 0) + (part->folding != NULL));
    const size_t passes = TW_MAX(set->pass_count, 1) * pipeline->reading_count;
    pipeline->layer_capacity = layers * pipeline->reading_count;
    /* One allocation, since a stream is made for each small rewrite. */
    pipeline->passes = calloc(1, passes * (sizeof(tw_pass) + TW_MAX_KEY_SETS * sizeof(tw_source)) +
                                     pipeline->layer_capacity * sizeof(tw_layer));
    if (!pipeline->passes) {
        tw_pipeline_free(pipeline);
        return false;
    }
    pipeline->sources = (tw_source *)(pipeline->passes + passes);
    pipeline->layers = (tw_layer *)(pipeline->sources + TW_MAX_KEY_SETS * passes);
    tw_layer *readings[TW_MAX_READINGS] = {0};
    add_readings(pipeline, set, readings);
    for (size_t at = 0, worker = 0; at < set->part_count;
         worker += tw_part_passes(&set->parts[at++]))
        add_passes(pipeline, &set->parts[at], worker, readings);
    return true;
}

void tw_pipeline_free(tw_pipeline *pipeline) {
    for (size_t at = 0; at < pipeline->layer_count; at++)
        tw_view_free(&pipeline->layers[at].view);
    for (size_t at = pipeline->pattern_pass_count; at < pipeline->pass_count; at++)
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            free(pipeline->passes[at].covers[key_set].spans);
    free(pipeline->passes);
    *pipeline = (tw_pipeline){0};
}

size_t tw_pipeline_bytes(const tw_pipeline *pipeline) {
    size_t bytes = pipeline->pass_count * (sizeof(tw_pass) + TW_MAX_KEY_SETS * sizeof(tw_source)) +
                   pipeline->layer_capacity * sizeof(tw_layer);
    for (size_t at = 0; at < pipeline->layer_count; at++)
        bytes += tw_view_bytes(&pipeline->layers[at].view);
    for (size_t at = pipeline->pattern_pass_count; at < pipeline->pass_count; at++)
        for (size_t key_set = 0; key_set < TW_MAX_KEY_SETS; key_set++)
            bytes += pipeline->passes[at].covers[key_set].capacity * sizeof(trawl_span);
    return bytes;
}

static void lower_keep(tw_layer *layer, uint64_t *input_keep, uint64_t offset) {
    uint64_t *keep = layer ? &layer->keep : input_keep;
    *keep = TW_MIN(*keep, offset);
}

uint64_t tw_pipeline_keep(tw_pipeline *pipeline) {
    uint64_t keep = UINT64_MAX;
    for (size_t at = 0; at < pipeline->layer_count; at++)
        pipeline->layers[at].keep = pipeline->layers[at].view.window.end;
    for (tw_pass *pass = pipeline->passes, *end = pass + pipeline->pass_count; pass < end; pass++) {
        bool has_context = pass->part->looks_around || pass->part->ranges || pass->layer;
        lower_keep(pass->layer, &keep,
                   tw_less(tw_pass_first_start(pass), has_context ? TW_BOUNDARY_CONTEXT_BYTES : 0));
    }
    for (size_t at = pipeline->layer_count; at-- > 0;) {
        tw_layer *layer = &pipeline->layers[at];
        layer->keep = TW_MAX(layer->keep, layer->view.window.start);
        tw_place place = tw_view_place(&layer->view, layer->keep);
        lower_keep(layer->source, &keep,
                   tw_less(TW_MIN(place.before, place.start), TW_BOUNDARY_CONTEXT_BYTES));
    }
    return keep;
}
