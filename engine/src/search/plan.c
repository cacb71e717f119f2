/* Keys are split by length, so that a few short ones do not force a small stride on all. The
 * shortest may go to a shuffle sieve, and the rest to up to three gram sieves. */
#include "search/plan.h"

#include <math.h>

enum {
    /* No gram sieve can use a longer window, so longer keys all count as this long. */
    LONG = TW_MAX_GRAM_BYTES + TW_MAX_STRIDE - 1,
    GRAM_FILTERS = TW_MAX_FILTERS - 1,
    MOST_SHUFFLED_KEYS = 400,
    MIN_TABLE_BITS = 8,
    MAX_TABLE_BITS = 24,
    FREE_TABLE_BYTES = 1 << 20, /* above this a table may take only so much for each key */
    TABLE_BYTES_PER_KEY = 24
};

#define NANOSECONDS(picoseconds) ((float)(picoseconds) / 1000)

#define STEP_COST 0.6f
#define KMP_COST 1.3f
#define GATED_COST_FACTOR 3
/* What one more filter costs: its set-up in each call, and merging its hits. */
#define FILTER_OVERHEAD 0.015f
/* Each further word of a gram adds this to a probe. */
#define GRAM_WORD_COST 0.03f
/* Text is not all made of the keys' kind of string, as the model takes it to be. */
#define LIKENESS 0.8f

typedef struct planner {
    const tw_model *model;
    const tw_tier *tier;
    size_t counts[LONG + 1]; /* of distinct keys, by length */
    float piece_chances[TW_PIECE_BYTES + 1];
    /* The cheapest way to find all keys of some length and more with so many gram sieves. */
    tw_plan grams[GRAM_FILTERS + 1][LONG + 2];
    bool failed;
} planner;

/* How much slower a look-up gets as its table outgrows each cache. */
static float cache_penalty(uint64_t bytes) {
    static const struct {
        unsigned log_bytes;
        float penalty;
    } STEPS[] = {{15, 1}, {18, 1.05f}, {19, 1.12f}, {20, 1.35f}, {22, 2.2f}, {24, 3.2f}, {25, 5}};
    for (size_t at = 0; at < sizeof STEPS / sizeof *STEPS; at++)
        if (bytes <= UINT64_C(1) << STEPS[at].log_bytes)
            return STEPS[at].penalty;
    return 7;
}

/* Text keeps to a few cells of a few rows, so the table seems smaller than it is. */
float tw_table_cost(uint64_t bytes) {
    return STEP_COST * TW_MIN(cache_penalty(bytes / 6), 5);
}

static size_t count_keys(const planner *job, size_t shortest, size_t end) {
    size_t count = 0;
    for (size_t length = shortest; length < end; length++)
        count += job->counts[length];
    return count;
}

static tw_filter_design design_for(const planner *job, tw_sieve_kind kind, size_t shortest,
                                   size_t end) {
    return (tw_filter_design){.kind = kind,
                              .shortest = (uint32_t)shortest,
                              .longest = end > LONG ? UINT32_MAX : (uint32_t)end - 1,
                              .key_count = count_keys(job, shortest, end),
                              .stride = 1};
}

/* How often a position holds one given piece of some key's window. A key that is longer than its
 * window counts for less, since it gets to choose a rare one. */
static float piece_rate(const planner *job, const tw_filter_design *design, size_t piece_size,
                        size_t span) {
    float keys = 0;
    for (size_t length = design->shortest; length <= TW_MIN(design->longest, LONG); length++)
        keys += (float)job->counts[length] / (1 + 0.5f * (float)tw_less(length, span));
    return LIKENESS * keys * job->piece_chances[piece_size];
}

/* What it costs to confirm the positions that pass a sieve, given their share of the text. */
static float confirm_cost(const planner *job, const tw_filter_design *design, float share,
                          float anchor_rate) {
    size_t anchor = TW_MIN(design->shortest, TW_PIECE_BYTES);
    float slot_entries = 1 + (float)design->key_count * job->piece_chances[anchor];
    return FILTER_OVERHEAD +
           share * NANOSECONDS(TW_COST_POSITION) *
               cache_penalty((uint64_t)design->key_count * sizeof(tw_anchor_slot)) +
           TW_MIN(anchor_rate, share * slot_entries) * NANOSECONDS(TW_COST_ENTRY) +
           TW_MIN(anchor_rate, share) * NANOSECONDS(TW_COST_HIT);
}

static float anchor_rate_of(const planner *job, const tw_filter_design *design) {
    size_t anchor = TW_MIN(design->shortest, TW_PIECE_BYTES);
    return piece_rate(job, design, anchor, anchor);
}

static tw_plan single(const tw_filter_design *design, float sieve_cost, float other_cost) {
    return (tw_plan){.filters = {*design},
                     .filter_count = 1,
                     .sieve_cost = sieve_cost,
                     .filter_cost = sieve_cost + other_cost};
}

static void keep_cheaper(tw_plan *best, const tw_plan *first, const tw_plan *rest) {
    if (first->filter_cost + rest->filter_cost >= best->filter_cost)
        return;
    *best = *first;
    for (size_t at = 0; at < rest->filter_count; at++)
        best->filters[best->filter_count++] = rest->filters[at];
    best->sieve_cost += rest->sieve_cost;
    best->filter_cost += rest->filter_cost;
}

static const tw_plan NOTHING_LEFT = {.filter_cost = 0};
static const tw_plan IMPOSSIBLE = {.filter_cost = INFINITY};

static void try_gram_tables(const planner *job, tw_filter_design design, float anchor_rate,
                            tw_plan *best) {
    uint64_t grams = (uint64_t)design.key_count * design.stride;
    uint64_t room = TW_MAX(FREE_TABLE_BYTES, (uint64_t)design.key_count * TABLE_BYTES_PER_KEY);
    unsigned most = TW_MIN(TW_MAX(tw_log2_ceiling(grams) + 2, MIN_TABLE_BITS), MAX_TABLE_BITS);
    while (sizeof(uint32_t) << most > room)
        most--;
    unsigned words = (design.size + 3) / 4;
    float probe = job->tier->costs.probe + GRAM_WORD_COST * (float)words;
    float true_rate = piece_rate(job, &design, design.size, design.size + design.stride - 1);
    for (design.table_bits = most; design.table_bits + 3 >= most; design.table_bits--) {
        float load = (float)grams / (float)(UINT32_C(1) << design.table_bits);
        /* Three given bits of 32 are set, in a word with a Poisson number of grams. */
        float false_rate = load * (load * load + 3 * load + 1) / 1800;
        tw_plan plan = single(
            &design,
            probe * cache_penalty(sizeof(uint32_t) << design.table_bits) / (float)design.stride,
            confirm_cost(job, &design, TW_MIN(true_rate + false_rate, 1), anchor_rate));
        keep_cheaper(best, &plan, &NOTHING_LEFT);
    }
}

static tw_plan best_gram_filter(const planner *job, size_t shortest, size_t end) {
    tw_filter_design design = design_for(job, TW_SIEVE_GRAMS, shortest, end);
    float anchor_rate = anchor_rate_of(job, &design);
    tw_plan best = IMPOSSIBLE;
    for (; design.stride <= TW_MIN(shortest, TW_MAX_STRIDE); design.stride++) {
        design.size = (unsigned)TW_MIN(shortest - design.stride + 1, TW_MAX_GRAM_BYTES);
        for (; design.size; design.size = (design.size - 1) / 4 * 4)
            try_gram_tables(job, design, anchor_rate, &best);
    }
    return best;
}

static void plan_gram_filters(planner *job) {
    for (size_t filters = 0; filters <= GRAM_FILTERS; filters++)
        job->grams[filters][LONG + 1] = NOTHING_LEFT;
    for (size_t shortest = LONG; shortest >= 1; shortest--) {
        for (size_t filters = 0; filters <= GRAM_FILTERS; filters++)
            job->grams[filters][shortest] =
                job->counts[shortest] ? IMPOSSIBLE : job->grams[filters][shortest + 1];
        for (size_t end = shortest + 1; job->counts[shortest] && end <= LONG + 1; end++) {
            if (end <= LONG && !job->counts[end])
                continue;
            tw_plan first = best_gram_filter(job, shortest, end);
            for (size_t filters = 1; filters <= GRAM_FILTERS; filters++)
                keep_cheaper(&job->grams[filters][shortest], &first, &job->grams[filters - 1][end]);
        }
    }
}

static tw_plan try_byte_filter(planner *job, const tw_filter_design *design) {
    float share = tw_filter_try(design, job->model, job->tier);
    job->failed |= share < 0;
    const tw_tier_costs *costs = &job->tier->costs;
    float sieve = design->kind == TW_SIEVE_RARE_BYTES
                      ? costs->rare_bytes
                      : TW_MAX(costs->rare_bytes, costs->lookup * (float)design->size);
    return single(design, sieve, confirm_cost(job, design, share, anchor_rate_of(job, design)));
}

/* Narrows the window for as long as that pays. */
static tw_plan best_shuffle_filter(planner *job, size_t end) {
    tw_filter_design design =
        design_for(job, TW_SIEVE_SHUFFLE, TW_MIN(job->model->keys->shortest, LONG), end);
    tw_plan best = IMPOSSIBLE;
    for (design.size = (unsigned)TW_MIN(TW_MAX_SHUFFLE_WIDTH, end - 1); design.size;
         design.size--) {
        tw_plan plan = try_byte_filter(job, &design);
        if (plan.filter_cost > best.filter_cost)
            break;
        best = plan;
    }
    return best;
}

static void try_shuffle_filters(planner *job, tw_plan *best) {
    size_t count = 0;
    for (size_t end = 2; end <= LONG + 1 && count < job->model->keys->distinct; end++) {
        count += job->counts[end - 1];
        if (count > MOST_SHUFFLED_KEYS)
            return;
        const tw_plan *rest = &job->grams[GRAM_FILTERS][end];
        if (!job->counts[end - 1] || rest->filter_cost >= best->filter_cost)
            continue;
        tw_plan first = best_shuffle_filter(job, end);
        keep_cheaper(best, &first, rest);
        if (first.filter_cost >= best->filter_cost)
            return;
    }
}

static tw_plan best_filters(planner *job, trawl_strategy strategy) {
    const tw_keys *keys = job->model->keys;
    tw_plan best = IMPOSSIBLE;
    if (keys->distinct == 1 && strategy <= TRAWL_STRATEGY_RARE_BYTES) {
        tw_filter_design design =
            design_for(job, TW_SIEVE_RARE_BYTES, TW_MIN(keys->shortest, LONG), LONG + 1);
        design.size = 1;
        best = try_byte_filter(job, &design);
    } else if (strategy == TRAWL_STRATEGY_RARE_BYTES || strategy == TRAWL_STRATEGY_SHUFFLE) {
        best = best_shuffle_filter(job, LONG + 1);
    }
    if (strategy == TRAWL_STRATEGY_AUTO || strategy == TRAWL_STRATEGY_GRAMS) {
        plan_gram_filters(job);
        keep_cheaper(&best, &job->grams[GRAM_FILTERS][1], &NOTHING_LEFT);
    }
    /* A key that the rare bytes cover whole has nothing to gain from a table. */
    if (strategy == TRAWL_STRATEGY_AUTO && (keys->distinct > 1 || keys->longest > TW_RARE_BYTES))
        try_shuffle_filters(job, &best);
    return best;
}

bool tw_plan_choose(tw_plan *plan, const tw_model *model, const tw_tier *tier,
                    trawl_strategy strategy) {
    const tw_keys *keys = model->keys;
    planner job = {.model = model, .tier = tier};
    for (size_t key = 0; key < keys->count; key++)
        job.counts[TW_MIN(tw_key_length(keys, key), LONG)] += !keys->items[key].repeated;
    tw_model_piece_chances(model, job.piece_chances);
    *plan = best_filters(&job, strategy);
    plan->automaton_cost =
        keys->distinct == 1 ? KMP_COST : tw_table_cost(tw_automaton_row_bytes(keys));
    /* Filters that look slower only for what passes them are kept: the text may be nothing like the
     * keys, and if it is, the guard drops them. */
    if (strategy == TRAWL_STRATEGY_AUTO && plan->sieve_cost > plan->automaton_cost)
        plan->filter_count = 0;
    plan->wants_gates =
        plan->filter_count && plan->sieve_cost >= GATED_COST_FACTOR * tier->costs.rare_bytes;
    return !job.failed;
}
