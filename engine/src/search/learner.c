#include "search/learner.h"

#include <stdlib.h>

enum {
    HALF_BYTES = 16384,
    SAMPLE_BYTES = 2 * HALF_BYTES,
    SNIPPET_BYTES = 256,
    FIRST_PATIENCE = 6,
    MOST_PATIENCE = 96,
    /* With more keys, a plan would take over 2 MiB of each scanner, and a lesson over 20 ms. */
    MAX_LEARNED_KEYS = 32768,
    BYTES_TO_A_KEY = 48,
    LEAST_BLOCK_BYTES = 64
};

/* A new plan must cost less than this share of the best old one, since the sample is small. */
#define WORTH_A_CHANGE 0.93

/* A long key counts as several, since its rarest part may have to be sought all through it. */
static int64_t key_load(const tw_dictionary *dictionary) {
    uint64_t bytes = 0;
    for (size_t at = 0; at < dictionary->key_set_count; at++) {
        const tw_keys *keys = dictionary->pool.sets[at];
        bytes += keys->items[keys->count].offset;
    }
    return (int64_t)TW_MAX(dictionary->pool.distinct, bytes / BYTES_TO_A_KEY);
}

static bool can_learn(const tw_dictionary *dictionary) {
    return dictionary->may_learn && key_load(dictionary) <= MAX_LEARNED_KEYS;
}

/* Most short-lived scanners never get a lesson, so the first third of the wait takes no snippets.
 */
static void begin_waiting(tw_learner *learner, const tw_dictionary *dictionary) {
    const tw_costs *costs = dictionary->costs;
    const int64_t keys = key_load(dictionary);
    const int64_t lesson = costs->lesson + keys * costs->lesson_key +
                           TW_MIN(keys, TW_FEW_KEYS) * costs->lesson_first_key;
    const int64_t wait = lesson * learner->patience;
    learner->regret = can_learn(dictionary) ? -wait / 3 : INT64_MIN / 2;
    learner->regret_per_byte = wait * 2 / 3 / SAMPLE_BYTES + 1;
    learner->filled[0] = learner->filled[1] = 0;
    learner->blocks = learner->bytes = 0;
}

void tw_learner_init(tw_learner *learner, const tw_dictionary *dictionary) {
    *learner = (tw_learner){.patience = FIRST_PATIENCE};
    begin_waiting(learner, dictionary);
}

void tw_learner_free(tw_learner *learner) {
    free(learner->sample);
    tw_plan_free(learner->plan);
}

size_t tw_learner_bytes(const tw_learner *learner) {
    return (learner->sample ? SAMPLE_BYTES : 0) + tw_plan_bytes(learner->plan);
}

typedef struct lesson {
    tw_planner planner;
    tw_hunt hunt;
    const uint8_t *test_text; /* HALF_BYTES that the model has not seen */
    int64_t to_beat;
    tw_plan *best; /* of the new ones, if any is good enough */
} lesson;

/* What the plan spends on the test text, in blocks of the usual size; at most `limit`. */
static int64_t examine(lesson *job, const tw_plan *plan, int64_t limit) {
    tw_hunt hunt = job->hunt;
    tw_block block;
    uint64_t candidates = 0;
    hunt.candidates = &candidates;
    hunt.block = &block;
    hunt.budget = limit;
    for (size_t at = 0; plan && at < HALF_BYTES; at += block.size) {
        const size_t size = TW_MIN(job->planner.block_bytes, HALF_BYTES - at);
        block = (tw_block){job->test_text + at, size, 0, size};
        if (!tw_plan_search(plan, &hunt))
            return limit;
    }
    return plan ? limit - TW_MAX(hunt.budget, 0) : limit;
}

static void try_plan(lesson *job, tw_plan_request request) {
    tw_plan *plan;
    request.limit = job->to_beat / HALF_BYTES + 1;
    (void)tw_plan_build(&plan, &job->planner, request);
    const int64_t cost = examine(job, plan, job->to_beat);
    if (cost < job->to_beat) {
        job->to_beat = cost;
        tw_plan_free(job->best);
        job->best = plan;
    } else {
        tw_plan_free(plan);
    }
}

static void try_alignments(lesson *job) {
    for (tw_alignment_kind kind = TW_ALIGN_ONE_KEY; kind < TW_ALIGNMENT_KINDS; kind++) {
        tw_plan_request request = {tw_alignment_find(kind, &job->planner), .caution = 1};
        if (!request.alignment.kind)
            continue;
        if (kind >= TW_ALIGN_PIVOT) {
            request.aligned = (tw_design){.kind = TW_SCREEN_CLASSES};
            try_plan(job, request);
        }
        const unsigned most = kind == TW_ALIGN_END     ? 0
                              : kind == TW_ALIGN_PIVOT ? 1
                                                       : TW_MAX_RARE_BYTES;
        for (unsigned tests = most; tests; tests--) {
            request.aligned = (tw_design){.kind = TW_SCREEN_RARE_BYTES, .size = tests};
            try_plan(job, request);
        }
    }
}

/* The recipes that would be best if the model were right, too hopeful, or too fearful; and shift-or
 * alone, which suffers least when the model is wrong. */
static void try_recipes(lesson *job) {
    static const float CAUTIONS[] = {1, 6, 1.0f / 5, 1.0f / 25};
    enum {
        COUNT = sizeof CAUTIONS / sizeof *CAUTIONS
    };
    const tw_split_keys splits = tw_pool_splits(job->planner.pool);
    tw_estimate tried[COUNT + 1];
    for (size_t at = 0; splits.items && at <= COUNT; at++) {
        tried[at] = (tw_estimate){{.longer.kind = TW_SCREEN_SHIFT_OR},
                                  .screening = (float)job->planner.costs->shift_or};
        if (at < COUNT)
            tried[at] = tw_recipe_choose(&splits, &job->planner, CAUTIONS[at], TRAWL_STRATEGY_AUTO);
        bool is_new = true;
        for (size_t earlier = 0; earlier < at; earlier++)
            is_new &= memcmp(&tried[earlier].recipe, &tried[at].recipe, sizeof(tw_recipe)) != 0;
        if (is_new && tried[at].screening * HALF_BYTES < (float)job->to_beat)
            try_plan(job, (tw_plan_request){.recipe = &tried[at].recipe});
    }
    free(splits.items);
}

static bool hold_lesson(tw_learner *learner, const tw_dictionary *dictionary, const tw_hunt *hunt) {
    const size_t usual_block = learner->bytes / TW_MAX(learner->blocks, 1);
    tw_model model;
    lesson job = {
        .planner = {&dictionary->pool, &model, dictionary->tier, dictionary->costs,
                    .block_bytes = TW_MIN(TW_MAX(usual_block, LEAST_BLOCK_BYTES), HALF_BYTES)},
        .hunt = *hunt,
        .test_text = learner->sample + HALF_BYTES};
    int64_t built_in = 2 * dictionary->automaton_cost * HALF_BYTES;
    built_in = examine(&job, dictionary->general_plan, built_in);
    built_in = examine(&job, dictionary->hopeful_plan, built_in);
    const int64_t learned = examine(&job, learner->plan, built_in);
    job.to_beat = (int64_t)((double)learned * WORTH_A_CHANGE);
    if (tw_model_train(&model, &dictionary->pool, learner->sample, HALF_BYTES)) {
        try_alignments(&job);
        try_recipes(&job);
    }
    tw_model_free(&model);
    const bool is_outdated = learner->plan && learned == built_in;
    if (!job.best && !is_outdated)
        return false;
    tw_plan_free(learner->plan);
    learner->plan = job.best;
    return true;
}

/* Spreads the snippets over the block, and gives each to the half that has less. */
static void take_snippets(tw_learner *learner, const tw_block *block) {
    const size_t size = block->to - block->from;
    const size_t due = (size_t)(learner->regret / learner->regret_per_byte) / SNIPPET_BYTES + 1;
    const size_t count = TW_MIN(due, size / SNIPPET_BYTES / 2 + 1);
    for (size_t snippet = 0; snippet < count; snippet++) {
        const size_t half = learner->filled[1] < learner->filled[0];
        const size_t start = snippet * size / count;
        const size_t room = HALF_BYTES - learner->filled[half];
        const size_t taken = TW_MIN(TW_MIN(size - start, SNIPPET_BYTES), room);
        memcpy(learner->sample + half * HALF_BYTES + learner->filled[half],
               block->text + block->from + start, taken);
        learner->filled[half] += taken;
        learner->regret -= (int64_t)taken * learner->regret_per_byte;
    }
}

bool tw_learner_study(tw_learner *learner, const tw_dictionary *dictionary, const tw_hunt *hunt) {
    if (!learner->sample && can_learn(dictionary))
        learner->sample = malloc(SAMPLE_BYTES);
    if (learner->sample) {
        take_snippets(learner, hunt->block);
        if (learner->filled[0] + learner->filled[1] < SAMPLE_BYTES)
            return false;
    }
    const bool has_changed = learner->sample && hold_lesson(learner, dictionary, hunt);
    learner->patience = TW_MIN(learner->patience * 4, MOST_PATIENCE);
    begin_waiting(learner, dictionary);
    return has_changed;
}
