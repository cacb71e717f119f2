/* The builder's one decision is how to divide the lengths among the four buckets. A bucket tests no
 * more of any key than its shortest has, and the more keys it has, the more trigrams it allows. */
#include "prefilter/shift_or.h"

#include "base/memory.h"

#include <math.h>

enum {
    BUCKETS = TW_MAX_SHAPES,
    WINDOW = 2 * TW_SHIFT_OR_SLOTS + 1, /* the bytes that the slots cover */
    PLACES = 2 * TW_SHIFT_OR_SLOTS,     /* at which a trigram can end; see known_bytes */
    HASHED_BYTES = 8                    /* by the verifier: one word */
};

/* The trigram at `place` has the bytes at distances `place` to `place + 2` before the split, where
 * distance 0 is the byte after it. How many of them does a key of this length have? */
static unsigned known_bytes(unsigned place, unsigned length) {
    const unsigned nearest = place == 0 && length <= WINDOW ? 1 : place;
    return (unsigned)tw_less(TW_MIN(length, place + 2) + 1, nearest);
}

/* One known byte adds nothing, since the neighbouring trigram has it too. */
static bool is_tested(unsigned place, unsigned shortest) {
    return place < 2 || known_bytes(place, shortest) >= 2;
}

/* The keys of lengths `shortest` to before `end` get so many buckets from `first_bucket` on. */
typedef struct length_group {
    unsigned shortest, end, buckets;
    float rate; /* of candidates, from this group and all after it */
} length_group;

/* The best first group for the keys from each length on, with each number of buckets. */
typedef struct division {
    size_t counts[WINDOW + 1];
    length_group groups[WINDOW + 2][BUCKETS + 1];
} division;

/* Half of a text is taken to be common trigrams, which a bucket soon allows, and half rare ones. */
static float slot_rate(float allowed) {
    return 0.5f * allowed / (allowed + 1) + 0.5f * allowed / (allowed + 30);
}

/* `allowed` is how many trigrams of a text's are allowed at each place, counting repeats. */
static float group_rate(const float *allowed, unsigned shortest, unsigned buckets) {
    float passes[2] = {1, 1};
    for (unsigned place = 0; place < PLACES; place++)
        if (is_tested(place, shortest))
            passes[place % 2] *= slot_rate(allowed[place] / (float)buckets);
    return (float)buckets * (passes[0] + passes[1]) / 2;
}

static void try_groups_from(division *job, unsigned shortest, const tw_model *model) {
    /* Bytes that agree only in five bits seldom make a whole trigram, so they count once. */
    const float *agreement = model->agreement, aliasing = model->aliasing;
    const float by_known[] = {1, agreement[1] * aliasing, agreement[2] * aliasing,
                              agreement[3] * aliasing};
    float allowed[PLACES] = {0}, by_themselves = 0;
    for (unsigned end = shortest + 1; end <= WINDOW + 1; end++) {
        const float count = (float)job->counts[end - 1];
        for (unsigned place = 0; place < PLACES; place++) {
            const unsigned known = known_bytes(place, end - 1);
            allowed[place] += count * by_known[known];
        }
        by_themselves += count * model->agreement[shortest];
        for (unsigned taken = 1; count > 0 && taken <= BUCKETS; taken++) {
            const float own = by_themselves + group_rate(allowed, shortest, taken);
            for (unsigned buckets = taken; buckets <= BUCKETS; buckets++) {
                const float rate = own + job->groups[end][buckets - taken].rate;
                if (rate < job->groups[shortest][buckets].rate)
                    job->groups[shortest][buckets] = (length_group){shortest, end, taken, rate};
            }
        }
    }
}

/* Dynamic programming, from the longest keys down. */
static void divide(division *job, tw_census keys, const tw_model *model) {
    *job = (division){0};
    for (unsigned length = keys.shortest; length < keys.end; length++)
        job->counts[TW_MIN(length, WINDOW)] += keys.counts[length];
    for (unsigned length = WINDOW; length >= 1; length--) {
        for (unsigned buckets = 0; buckets <= BUCKETS; buckets++)
            job->groups[length][buckets] = job->counts[length] ? (length_group){.rate = INFINITY}
                                                               : job->groups[length + 1][buckets];
        if (job->counts[length])
            try_groups_from(job, length, model);
    }
}

float tw_shift_or_pass_rate(tw_census keys, const tw_model *model) {
    division job;
    divide(&job, keys, model);
    return job.groups[1][BUCKETS].rate;
}

/* The bit of a table entry that rejects a bucket at a place. */
static uint32_t bit_for(unsigned place, unsigned bucket) {
    return 1u << (place * BUCKETS + bucket);
}

/* Where the key has no byte, every byte is allowed. */
static void allow_trigram(uint32_t *table, tw_pooled_key key, size_t head, unsigned place,
                          uint32_t bit) {
    unsigned first[3], end[3];
    for (size_t at = 0; at < 3; at++) {
        const size_t offset = head + at - place - 2; /* wraps around before the key */
        const bool is_known = offset < key.length;
        first[at] = is_known ? key.text[offset] : 0;
        end[at] = is_known ? first[at] + 1 : 32;
    }
    for (unsigned a = first[0]; a < end[0]; a++)
        for (unsigned b = first[1]; b < end[1]; b++)
            for (unsigned c = first[2]; c < end[2]; c++)
                table[tw_trigram(a, b, c)] &= ~bit;
}

/* The window has one more byte than is tested for sure, since every other probe sees the byte after
 * the split. */
static void add_key(uint32_t *table, tw_split_key *split, tw_pooled_key key, unsigned shortest,
                    const tw_model *model) {
    const size_t window = TW_MIN(shortest, WINDOW - 1) + 1;
    split->head =
        key.length < window ? key.length : tw_model_rarest(model, key, window, window) - 1;
    for (unsigned place = 0; place < PLACES; place++)
        if (is_tested(place, shortest))
            allow_trigram(table, key, split->head, place, bit_for(place, split->shape));
}

typedef struct length_share {
    length_group group;
    unsigned first_bucket;
    size_t total, *placed; /* of the group's keys */
} length_share;

bool tw_shift_or_build(tw_screen *screen, tw_shape_sizes *shapes, tw_split_keys *splits,
                       tw_design design, const tw_planner *planner) {
    (void)design;
    screen->behind = WINDOW + 1;
    screen->ahead = 65; /* it computes indexes in whole vectors */
    screen->tags = true;
    screen->table_bytes = TW_TRIGRAMS * sizeof(uint32_t);
    uint32_t *table = screen->table = tw_table_new(screen->table_bytes);
    if (!table)
        return false;
    size_t counts[TW_LONG_KEY + 1];
    tw_count_lengths(counts, splits);
    division job;
    divide(&job, tw_census_of(counts, 1, TW_LONG_KEY + 1), planner->model);

    length_share shares[WINDOW + 1] = {0};
    size_t placed[BUCKETS] = {0};
    uint32_t rejects = UINT32_MAX;
    *shapes = (tw_shape_sizes){.are_tagged = true};
    for (length_group group = job.groups[1][BUCKETS]; group.buckets;
         group = job.groups[group.end][BUCKETS - shapes->count]) {
        const size_t total = tw_census_of(job.counts, group.shortest, group.end).total;
        for (unsigned length = group.shortest; length < group.end; length++)
            shares[length] = (length_share){group, shapes->count, total, &placed[shapes->count]};
        for (unsigned more = 0; more < group.buckets; more++, shapes->count++) {
            shapes->sizes[shapes->count] = TW_MIN(group.shortest, HASHED_BYTES);
            for (unsigned place = 0; place < PLACES; place++)
                rejects &=
                    is_tested(place, group.shortest) ? rejects : ~bit_for(place, shapes->count);
        }
    }
    for (size_t trigram = 0; trigram < TW_TRIGRAMS; trigram++)
        table[trigram] = rejects;

    /* Keys that are next to each other begin alike, so each bucket of a group gets a run of them.
     */
    for (size_t at = 0; at < splits->count; at++) {
        const tw_pooled_key key = tw_key_at(splits, at);
        if (tw_planner_gives_up(planner, at))
            return false;
        const length_share *share = &shares[TW_MIN(key.length, WINDOW)];
        // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): every length with keys has a group
        const size_t run = (*share->placed)++ * share->group.buckets / share->total;
        splits->items[at].shape = share->first_bucket + (uint32_t)run;
        add_key(table, &splits->items[at], key, share->group.shortest, planner->model);
    }
    return true;
}
