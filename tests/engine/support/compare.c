#include "support/compare.h"

#include "support/configurations.h"
#include "support/invent.h"
#include "support/trial.h"

enum {
    OCCURRENCE_LIMIT = 200000,
    CONFIGURATIONS = 3,
    RUNS = 5,
    MAX_CHUNKS = 4000,
    SHRINKING_BYTES = 100000000 /* the text and patterns that shrinking may go through */
};

static feeding invent_feeding(dice *chance, size_t text_size) {
    static const size_t sizes[] = {0, 1, 2, 3, 7, 16, 61, 256, 4096, 8192, 65536, 100003};
    feeding plan = {0};
    plan.streamed = !one_in(chance, 3);
    plan.guard_before = one_in(chance, 2);
    plan.rest = PICK(chance, sizes);
    plan.first = roll(chance, 2 * plan.rest + 32);
    plan.seed = one_in(chance, 2) ? roll(chance, UINT32_MAX) : 0;
    if (plan.rest)
        plan.rest += text_size / MAX_CHUNKS;
    return plan;
}

static bool scan_at_random(trial *test, dice *chance, feeding plan) {
    trawl_scan_options options = {.mode = (trawl_mode)roll(chance, 3)};
    if (one_in(chance, 3))
        options.unit = one_in(chance, 2) ? TRAWL_UNIT_UTF16 : TRAWL_UNIT_CODE_POINTS;
    if (one_in(chance, 6))
        options.max_matches = 1 + roll(chance, one_in(chance, 2) ? 4 : 3000);
    if (test->truth.task.count && test->truth.task.patterns[0].tags && one_in(chance, 2))
        invent_tags(chance, &options.tags, &options.tag_count);
    return trial_scan(test, options, plan);
}

static bool rewrite_at_random(trial *test, dice *chance, feeding plan) {
    static const view replacements[] = {{NULL, 0}, VIEW(""), VIEW("#"), VIEW("[…]")};
    view replacement = PICK(chance, replacements);
    trawl_rewrite_options options = {.replacement = replacement.data,
                                     .replacement_size = replacement.size};
    options.action = one_in(chance, 2) ? TRAWL_ACTION_REDACT : (trawl_action)roll(chance, 2);
    options.masking = (trawl_masking)roll(chance, 3);
    if (one_in(chance, 5))
        invent_tags(chance, &options.tags, &options.tag_count);
    return trial_rewrite(test, options, plan);
}

static bool run_all(trial *test, uint64_t seed) {
    dice chance = {.state = seed};
    bool ok = true;
    for (size_t set = 0; ok && set < CONFIGURATIONS; set++) {
        trawl_compile_options options = configuration(roll(&chance, configuration_count()));
        if (options.table_budget > 1)
            options.table_budget = 1 + roll(&chance, (size_t)1024 << roll(&chance, 13));
        /* What users get deserves the largest share. */
        ok = trial_compile(test, set ? options : (trawl_compile_options){.isa = options.isa});
        for (size_t run = 0; ok && run < RUNS; run++) {
            feeding plan = invent_feeding(&chance, test->source.text.size);
            ok = (one_in(&chance, 5) ? rewrite_at_random : scan_at_random)(test, &chance, plan);
        }
    }
    return ok;
}

static bool fails(const problem *task, uint64_t seed, bool report) {
    trial test;
    if (!trial_open(&test, task, OCCURRENCE_LIMIT))
        return false;
    bool failed = !run_all(&test, seed);
    if (failed && report)
        trial_report(&test);
    trial_close(&test);
    return failed;
}

typedef struct shrinker {
    draft work; /* borrows the literals */
    uint64_t seed;
    size_t spent;
} shrinker;

/* Leaves out ever smaller pieces of the patterns or of the text, as long as the failure stays. */
static void shrink_part(shrinker *state, buffer *part, size_t item_size) {
    for (size_t items = part->size / item_size / 2 + 1; items; items /= 2) {
        size_t piece = items * item_size;
        for (size_t at = 0; at + piece <= part->size && state->spent < SHRINKING_BYTES;) {
            buffer whole = *part;
            *part = (buffer){0};
            buffer_put(part, whole.data, at);
            buffer_put(part, whole.data + at + piece, whole.size - at - piece);
            state->spent += state->work.text.size + state->work.patterns.size;
            problem task = draft_problem(&state->work);
            if (fails(&task, state->seed, false)) {
                buffer_free(&whole);
            } else {
                buffer_free(part);
                *part = whole;
                at += piece;
            }
        }
    }
}

static void shrink_and_report(const problem *task, uint64_t seed) {
    shrinker state = {.seed = seed};
    buffer_put(&state.work.patterns, task->patterns, task->count * sizeof *task->patterns);
    buffer_put(&state.work.text, task->text.data, task->text.size);
    for (int pass = 0; pass < 2; pass++) {
        shrink_part(&state, &state.work.patterns, sizeof *task->patterns);
        shrink_part(&state, &state.work.text, 1);
    }
    problem smallest = draft_problem(&state.work);
    fails(&smallest, seed, true);
    buffer_free(&state.work.patterns);
    buffer_free(&state.work.text);
}

bool compare_at_random(problem task, uint64_t seed) {
    trial test;
    while (!trial_open(&test, &task, OCCURRENCE_LIMIT))
        task.text.size /= 3;
    bool ok = run_all(&test, seed);
    if (!ok)
        trial_report(&test);
    trial_close(&test);
    if (!ok)
        shrink_and_report(&task, seed);
    return ok;
}
