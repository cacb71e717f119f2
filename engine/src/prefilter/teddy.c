/* A bucket passes every mixture of its keys' bytes, so keys should share a bucket with those that
 * have the same bytes in the same columns. The chance that text passes a bucket is taken to be the
 * product of its columns' chances. Each key in turn goes to the bucket, and takes the window, that
 * adds least to that. Then each is taken out and placed again, now that it can see the others. */
#include "prefilter/teddy.h"

#include <math.h>
#include <stdlib.h>

enum {
    MAX_BUCKETS = 8 * TW_MAX_TEDDY_GROUPS,
    WINDOW_PLAY = 2,        /* how far a split may move from the key's rarest window */
    MAX_REPLACED_KEYS = 512 /* placing them again takes quadratic time */
};

/* The model has judged the rarest window by more than single bytes, so another must beat it well.
 */
#define PRICE_OF_MOVING 1.5f

typedef struct bucket {
    uint64_t indexes[TW_MAX_TEDDY_WIDTH]; /* that each column allows, a bit each */
    float chances[TW_MAX_TEDDY_WIDTH];
    float chance;
} bucket;

typedef struct builder {
    tw_split_keys *splits; /* a split's shape holds its bucket for now */
    const tw_model *model;
    unsigned width, spacing, bucket_count, index_mask;
    float index_chances[TW_TEDDY_ENTRIES];
    bucket buckets[MAX_BUCKETS];
} builder;

/* A key that does not reach a column allows anything there. */
static void indexes_of(const builder *job, tw_pooled_key key, size_t head, uint64_t *indexes) {
    for (size_t column = 0; column < job->width; column++) {
        const size_t distance = 1 + column * job->spacing;
        if (distance > head) {
            indexes[column] = UINT64_MAX;
            continue;
        }
        const uint8_t byte = key.text[head - distance];
        const uint8_t other = key.caseless && tw_is_lower(byte) ? byte ^ TW_CASE_BIT : byte;
        indexes[column] =
            UINT64_C(1) << (byte & job->index_mask) | UINT64_C(1) << (other & job->index_mask);
    }
}

static inline float column_chance_with(const builder *job, const bucket *old, size_t column,
                                       uint64_t indexes) {
    if (indexes == UINT64_MAX)
        return 1;
    float chance = old->chances[column];
    for (uint64_t added = indexes & ~old->indexes[column]; added; added &= added - 1)
        chance += job->index_chances[__builtin_ctzll(added)];
    return chance;
}

static void add_to_bucket(builder *job, size_t at) {
    const tw_split_key split = job->splits->items[at];
    bucket *target = &job->buckets[split.shape];
    uint64_t indexes[TW_MAX_TEDDY_WIDTH];
    indexes_of(job, tw_key_at(job->splits, at), split.head, indexes);
    target->chance = 1;
    for (size_t column = 0; column < job->width; column++) {
        target->chances[column] = column_chance_with(job, target, column, indexes[column]);
        target->indexes[column] |= indexes[column];
        target->chance *= target->chances[column];
    }
}

static void place_key(builder *job, size_t at) {
    const tw_pooled_key key = tw_key_at(job->splits, at);
    const size_t span = 1 + (job->width - 1) * (size_t)job->spacing;
    const size_t rarest = tw_model_rarest(job->model, key, span, span);
    const size_t lowest = TW_MAX(TW_MIN(span, tw_less(key.length + 1, job->spacing)), 1);
    const size_t last = TW_MIN(rarest + WINDOW_PLAY, key.length);
    float least = INFINITY;
    for (size_t head = TW_MAX(lowest, tw_less(rarest, WINDOW_PLAY)); head <= last; head++) {
        uint64_t indexes[TW_MAX_TEDDY_WIDTH];
        indexes_of(job, key, head, indexes);
        for (unsigned number = 0; number < job->bucket_count; number++) {
            const bucket *tried = &job->buckets[number];
            float chance = 1;
            for (size_t column = 0; column < job->width; column++)
                chance *= column_chance_with(job, tried, column, indexes[column]);
            const float added = (chance - tried->chance) * (head == rarest ? 1 : PRICE_OF_MOVING);
            if (added < least) {
                least = added;
                job->splits->items[at].head = (uint32_t)head;
                job->splits->items[at].shape = number;
            }
        }
    }
    add_to_bucket(job, at);
}

static void take_out(builder *job, size_t taken) {
    const uint32_t number = job->splits->items[taken].shape;
    job->buckets[number] = (bucket){0};
    for (size_t at = 0; at < job->splits->count; at++)
        if (at != taken && job->splits->items[at].shape == number)
            add_to_bucket(job, at);
}

/* In UTF-16, and in alphabets of two bytes a letter, every other byte says next to nothing. */
static unsigned spacing_for(const tw_split_keys *splits, unsigned width) {
    size_t repeats = 0, places = 0, short_keys = 0;
    for (size_t at = 0; at < splits->count; at++) {
        const tw_pooled_key key = tw_key_at(splits, at);
        short_keys += key.length < width + width / 2;
        for (size_t place = 2; place < TW_MIN(key.length, TW_MAX_WINDOW); place++, places++)
            repeats +=
                key.text[place] == key.text[place - 2] && key.text[place] != key.text[place - 1];
    }
    return repeats * 5 > places && short_keys * 2 < splits->count ? 2 : 1;
}

/* Short keys come first, since they do most harm and should get buckets of their own. */
static bool place_keys(builder *job, const tw_planner *planner) {
    const tw_split_keys *splits = job->splits;
    for (size_t length = 1; length <= job->width; length++) {
        for (size_t at = 0; at < splits->count; at++) {
            if (tw_planner_gives_up(planner, at))
                return false;
            const size_t own = tw_key_at(splits, at).length;
            if (TW_MIN(own, job->width) == length)
                place_key(job, at);
        }
    }
    if (splits->count <= job->bucket_count || splits->count > MAX_REPLACED_KEYS)
        return true;
    for (size_t at = 0; at < splits->count; at++) {
        take_out(job, at);
        place_key(job, at);
    }
    return true;
}

bool tw_teddy_build(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                    tw_design design, const tw_planner *planner) {
    builder job = {.splits = splits,
                   .model = planner->model,
                   .width = design.size,
                   .spacing =
                       TW_TEDDY_CAN_SPACE(design.size) ? spacing_for(splits, design.size) : 1,
                   .bucket_count = 8 * design.groups,
                   .index_mask = (1u << planner->tier->teddy_index_bits) - 1};
    for (unsigned byte = 0; byte < 256; byte++)
        job.index_chances[byte & job.index_mask] += planner->model->chances[byte];
    if (!place_keys(&job, planner))
        return false;

    tw_teddy *teddy = &screen->teddy;
    teddy->width = job.width;
    teddy->groups = design.groups;
    teddy->spacing = job.spacing;
    for (unsigned number = 0; number < job.bucket_count; number++)
        for (unsigned column = 0; column < job.width; column++)
            for (uint64_t left = job.buckets[number].indexes[column]; left; left &= left - 1)
                teddy->tables[number / 8][column][__builtin_ctzll(left)] |= 1u << number % 8;
    screen->behind = 1 + (job.width - 1) * job.spacing;
    *shapes = tw_shapes_by_head(splits, planner->model);
    return true;
}

/* A key passes by itself, and in mixtures with its bucket's other keys. Those count for less than
 * their number, since like keys are put together. */
float tw_teddy_pass_rate(tw_census keys, tw_design design, const tw_planner *planner) {
    const float *agreement = planner->model->agreement;
    const float by_chance = 1.0f / (float)(1 << planner->tier->teddy_index_bits);
    const float of_one = TW_MAX(1.2f * agreement[1], agreement[1] / 2 + by_chance);
    const float per_bucket = TW_MAX((float)keys.total / (float)(8 * design.groups), 1);
    const float of_column = 1 - powf(1 - TW_MIN(of_one, 0.9f), powf(per_bucket, 0.85f));
    float rate = 0, of_bucket = 1;
    for (unsigned length = 1; length < keys.end; length++) {
        const unsigned columns = TW_MIN(length, design.size);
        of_bucket *= length == columns ? of_column : 1;
        if (length >= keys.shortest)
            rate += (float)keys.counts[length] * (agreement[columns] + of_bucket / per_bucket);
    }
    return rate;
}
