/* Of the bytes that all keys have at the same distance before their splits, this picks the rarest,
 * then the rarest given that one, and so on. */
#include "prefilter/rare_bytes.h"

#include <math.h>

/* A bit for each distance at which every key has the byte that the first one has. */
static uint64_t shared_distances(const tw_split_keys *splits, const uint8_t *first_split) {
    uint64_t shared = (UINT64_C(2) << TW_MIN(splits->items[0].head, TW_MAX_BEHIND)) - 2;
    for (size_t at = 1; shared && at < splits->count; at++) {
        const size_t head = splits->items[at].head;
        const uint8_t *split = tw_key_at(splits, at).text + head;
        for (uint64_t left = shared; left; left &= left - 1) {
            const size_t distance = (size_t)__builtin_ctzll(left);
            if (distance > head || *(split - distance) != *(first_split - distance))
                shared ^= UINT64_C(1) << distance;
        }
    }
    return shared;
}

/* Bytes that stand close together, or are the same, tend to occur together. */
static float chance_given(const tw_rare_bytes *rare, float chance, size_t distance, uint8_t value) {
    for (unsigned test = 0; test < rare->count; test++) {
        const int apart = (int)distance - rare->distances[test];
        chance *= 1 + 3 / (float)(apart * apart);
        chance *= rare->values[test] == value ? 3 : 1;
    }
    return chance;
}

bool tw_rare_bytes_build(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                         tw_design design, const tw_planner *planner) {
    tw_rare_bytes *rare = &screen->rare;
    const bool folds = splits->pool->folds;
    const uint8_t *split = tw_key_at(splits, 0).text + splits->items[0].head;
    uint64_t unused = shared_distances(splits, split);
    for (; unused && rare->count < design.size; rare->count++) {
        float least = INFINITY;
        size_t best = 0;
        for (uint64_t left = unused; left; left &= left - 1) {
            const size_t distance = (size_t)__builtin_ctzll(left);
            const uint8_t value = *(split - distance);
            const float alone = tw_model_chance(planner->model, value, folds);
            const float chance = chance_given(rare, alone, distance, value);
            if (chance < least) {
                least = chance;
                best = distance;
            }
        }
        unused ^= UINT64_C(1) << best;
        const uint8_t value = *(split - best);
        const bool has_two_cases = folds && tw_is_lower(value);
        rare->distances[rare->count] = (uint8_t)best;
        rare->values[rare->count] = value;
        rare->case_bits[rare->count] = has_two_cases ? TW_CASE_BIT : 0;
        rare->folds |= has_two_cases;
        screen->behind = TW_MAX(screen->behind, (unsigned)best);
    }
    *shapes = tw_shapes_by_head(splits, planner->model);
    return rare->count > 0;
}
