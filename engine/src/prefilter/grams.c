#include "prefilter/grams.h"

#include "base/memory.h"

#include <assert.h>

/* A gram is read in whole words, for which the keys are padded. */
static void add_key(uint32_t *table, const tw_grams *grams, const uint8_t *split) {
    for (unsigned early = 0; early < grams->stride; early++) {
        const uint8_t *gram = split - early - grams->size;
        uint32_t hash = 0, bits = 0;
        for (size_t word = 0; 4 * word < grams->size; word++)
            hash += (tw_load32(gram + 4 * word) & grams->masks[word]) * TW_GRAM_FACTORS[word];
        for (unsigned bit = 0; bit < TW_GRAM_BITS; bit++)
            bits |= 1u << ((hash * TW_GRAM_MIXER >> TW_GRAM_ROTATION_SHIFT(bit)) + early) % 32;
        table[hash >> grams->shift] |= bits;
    }
}

bool tw_grams_build(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                    tw_design design, const tw_planner *planner) {
    tw_grams *grams = &screen->grams;
    *grams = (tw_grams){design.size, design.stride, .shift = 32 - (design.table_bits - 2)};
    const uint64_t kept_bits = splits->pool->folds ? ~TW_EACH_BYTE(TW_CASE_BIT) : UINT64_MAX;
    for (size_t word = 0; 4 * word < design.size; word++)
        grams->masks[word] = (uint32_t)(kept_bits & tw_first_bytes(design.size - 4 * word));
    screen->behind = design.size;
    screen->ahead = TW_MAX_AHEAD;
    screen->table_bytes = (size_t)1 << design.table_bits;
    screen->table = tw_table_zeroed(screen->table_bytes);
    if (!screen->table)
        return false;
    const size_t window = design.size + design.stride - 1;
    for (size_t at = 0; at < splits->count; at++) {
        const tw_pooled_key key = tw_key_at(splits, at);
        assert(key.length >= window);
        if (tw_planner_gives_up(planner, at))
            return false;
        splits->items[at].head = tw_model_rarest(planner->model, key, window, design.size);
    }
    /* A loop of its own lets the cache misses of several keys overlap. */
    for (size_t at = 0; at < splits->count; at++) {
        if (tw_planner_gives_up(planner, at))
            return false;
        add_key(screen->table, grams, tw_key_at(splits, at).text + splits->items[at].head);
    }
    *shapes = tw_shapes_by_head(splits, planner->model);
    return true;
}

/* A position passes if a key's gram is really there, or if its three bits are set by chance. A key
 * that is longer than its window counts for less, since it gets to choose a rare one. */
float tw_grams_pass_rate(tw_census keys, tw_design design, const tw_model *model) {
    const size_t window = design.size + design.stride - 1;
    float weight = 0;
    for (unsigned length = keys.shortest; length < keys.end; length++)
        weight += (float)keys.counts[length] / (1 + 0.25f * (float)tw_less(length, window));
    /* Words hold unequal numbers of grams, and the fuller ones let more through. */
    const float grams = (float)keys.total * (float)design.stride;
    const float load = TW_GRAM_BITS * grams / (float)((size_t)8 << design.table_bits);
    const float by_chance = load * (load + 0.06f) * (load + 0.1f);
    return weight * model->agreement[design.size] + by_chance;
}
