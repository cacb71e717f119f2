#include "prefilter/design.h"

/* A further shape is added if a candidate would else meet this many entries by chance. */
#define ENTRIES_WORTH_A_SHAPE 0.02f

tw_census tw_census_of(const size_t *counts, unsigned first, unsigned end) {
    tw_census keys = {counts, first, end, 0};
    while (keys.shortest < end && !counts[keys.shortest])
        keys.shortest++;
    for (unsigned length = first; length < end; length++)
        keys.total += counts[length];
    return keys;
}

void tw_count_lengths(size_t *counts, const tw_split_keys *splits) {
    memset(counts, 0, (TW_LONG_KEY + 1) * sizeof *counts);
    for (size_t at = 0; at < splits->count; at++) {
        const uint32_t length = tw_key_at(splits, at).length;
        counts[TW_MIN(length, TW_LONG_KEY)]++;
    }
}

tw_shape_sizes tw_shapes_by_head(tw_split_keys *splits, const tw_model *model) {
    size_t counts[TW_MAX_SHAPE_BYTES + 1] = {0};
    for (size_t at = 0; at < splits->count; at++)
        counts[TW_MIN(splits->items[at].head, TW_MAX_SHAPE_BYTES)]++;

    tw_shape_sizes shapes = {0};
    uint32_t shape_of[TW_MAX_SHAPE_BYTES + 1] = {0};
    size_t left = splits->count; /* with this head or a longer one */
    for (uint32_t head = 1; head <= TW_MAX_SHAPE_BYTES; left -= counts[head++]) {
        if (!counts[head])
            continue;
        const uint32_t last = shapes.count ? shapes.sizes[shapes.count - 1] : 0;
        const bool is_crowded = (float)left * model->agreement[last] > ENTRIES_WORTH_A_SHAPE;
        const bool is_longer = head >= last + TW_MAX(2, last / 2);
        if (!last || (shapes.count < TW_MAX_SHAPES && is_longer && is_crowded))
            shapes.sizes[shapes.count++] = head;
        shape_of[head] = shapes.count - 1;
    }
    for (size_t at = 0; at < splits->count; at++)
        splits->items[at].shape = shape_of[TW_MIN(splits->items[at].head, TW_MAX_SHAPE_BYTES)];
    return shapes;
}
