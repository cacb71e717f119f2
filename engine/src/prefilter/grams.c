#include "prefilter/grams.h"

#include "base/memory.h"

#include <assert.h>

static void add_key(uint8_t *table, tw_grams grams, tw_pooled_key key, size_t head) {
    /* A gram is read in whole words, which may begin before the key. */
    uint8_t padded[2 * TW_MAX_GRAM_BYTES] = {0};
    const uint8_t *anchor = key.text + head;
    if (head < 8 + grams.stride - 1) {
        tw_copy_short(padded + TW_MAX_GRAM_BYTES, key.text, head);
        anchor = padded + TW_MAX_GRAM_BYTES + head;
    }
    for (unsigned early = 0; early < grams.stride; early++) {
        const tw_gram_cells cells = tw_gram_hash(grams, grams.size > 8, anchor - early);
        table[cells.first] |= 1u << early;
        table[cells.second] |= 1u << early;
    }
}

bool tw_grams_build(tw_screen *screen, tw_shape_sizes *shapes, tw_anchors *anchors,
                    tw_design design, const tw_planner *planner) {
    const uint64_t kept_bits = anchors->pool->folds ? ~TW_EACH_BYTE(TW_CASE_BIT) : UINT64_MAX;
    const tw_grams grams = {.size = design.size,
                            .stride = design.stride,
                            .shift = 64 - design.table_bits - 6,
                            .mask = kept_bits & ~tw_first_bytes(tw_less(8, design.size))};
    screen->grams = grams;
    screen->behind = TW_MAX(8, design.size);
    screen->table_bytes = (size_t)1 << design.table_bits;
    screen->table = tw_table_zeroed(screen->table_bytes);
    if (!screen->table)
        return false;
    const size_t window = design.size + design.stride - 1;
    for (size_t at = 0; at < anchors->count; at++) {
        const tw_pooled_key key = tw_anchored_key(anchors, at);
        assert(key.length >= window);
        anchors->items[at].head = tw_model_rarest(planner->model, key, window, design.size);
    }
    /* A loop of its own lets the cache misses of several keys overlap. */
    for (size_t at = 0; at < anchors->count; at++)
        add_key(screen->table, grams, tw_anchored_key(anchors, at), anchors->items[at].head);
    *shapes = tw_shapes_by_head(anchors, planner->model, false);
    return true;
}

/* A position passes if a key's gram is really there, or if both its cells are set by chance. A key
 * that is longer than its window counts for less, since it gets to choose a rare one. */
float tw_grams_pass_rate(tw_census keys, tw_design design, const tw_model *model) {
    const size_t window = design.size + design.stride - 1;
    float weight = 0;
    for (unsigned length = keys.shortest; length < keys.end; length++)
        weight += (float)keys.counts[length] / (1 + 0.25f * (float)tw_less(length, window));
    const float load = 2 * (float)keys.total / (float)((size_t)1 << design.table_bits);
    const float by_chance = load * (load + 1.0f / 32);
    return TW_MIN(weight * model->agreement[design.size] + by_chance, 1);
}
