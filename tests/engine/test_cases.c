/* Every case of the table: its written answer checks the reference, and the reference checks the
 * engine in every configuration and mode, at every split point, against guard pages. */
#include "cases.h"
#include "support/configurations.h"
#include "support/testing.h"

#include <stdlib.h>

enum {
    MAX_SHIFT = 130 /* more than two of the widest vectors */
};

static void check_written_answer(const match_case *row, const reference *truth) {
    match_list matches = reference_scan(truth, &row->options);
    trawl_unit unit = row->options.unit;
    for (size_t at = 0; unit != TRAWL_UNIT_BYTES && at < matches.count; at++) {
        matches.items[at].start = reference_offset(truth, unit, matches.items[at].start);
        matches.items[at].end = reference_offset(truth, unit, matches.items[at].end);
    }
    transcript found = {0};
    transcribe(&found, &(trawl_batch){.matches = matches.items, .count = matches.count});
    free(matches.items);
    assert_string_equal(found.text, row->matches);
}

static bool scan_every_way(trial *test, trawl_scan_options options, bool guard_before) {
    feeding plan = {.guard_before = guard_before};
    bool ok = trial_scan(test, options, plan) &&
              trial_scan(test, options, (feeding){.guard_before = !guard_before});
    for (plan.streamed = true; ok && plan.first < test->source.text.size; plan.first++)
        ok = trial_scan(test, options, plan);
    plan.first = plan.rest = 1;
    return ok && trial_scan(test, options, plan);
}

/* With fewer rounds, each case takes a different sample of the configurations. */
static void check_configurations(const match_case *row) {
    trial test;
    assert_true(trial_open(&test, &row->task, SIZE_MAX));
    check_written_answer(row, &test.truth);
    size_t total = configuration_count();
    size_t count = smaller(scaled_rounds(total), total);
    for (size_t at = 0; at < count; at++) {
        size_t index = (at * total / count + (size_t)(row - match_cases)) % total;
        assert_trial(&test, trial_compile(&test, configuration(index)));
        trawl_scan_options options = row->options;
        for (options.mode = TRAWL_MODE_ALL; options.mode <= TRAWL_MODE_FIRST; options.mode++)
            assert_trial(&test, scan_every_way(&test, options, (index + options.mode) % 2));
    }
    trial_close(&test);
}

/* A kernel treats its first, middle and last vectors differently, so the case visits them all. */
static void check_shifts(const match_case *row) {
    dice chance = {.state = (uint64_t)(row - match_cases)};
    for (size_t round = 0; round < scaled_rounds(MAX_SHIFT); round++) {
        buffer text = {0};
        buffer_repeat(&text, "\n", round % MAX_SHIFT);
        buffer_put(&text, row->task.text.data, row->task.text.size);
        buffer_repeat(&text, "\n", one_in(&chance, 2) ? roll(&chance, MAX_SHIFT) : 0);
        problem shifted = {row->task.patterns, row->task.count, {text.data, text.size}};
        trial test;
        assert_true(trial_open(&test, &shifted, SIZE_MAX));
        trawl_compile_options options = configuration(roll(&chance, configuration_count()));
        assert_trial(&test, trial_compile(&test, options) &&
                                trial_scan(&test, row->options, (feeding){.guard_before = true}) &&
                                trial_scan(&test, row->options, (feeding){0}));
        trial_close(&test);
        buffer_free(&text);
    }
}

static void run_case(void **state) {
    check_configurations(*state);
    check_shifts(*state);
}

int main(void) {
    struct CMUnitTest *tests = allocate(match_case_count, sizeof *tests);
    for (size_t at = 0; at < match_case_count; at++)
        tests[at] = (struct CMUnitTest){.name = match_cases[at].name,
                                        .test_func = run_case,
                                        .initial_state = (void *)&match_cases[at]};
    int failures = _cmocka_run_group_tests("cases", tests, match_case_count, NULL, NULL);
    free(tests);
    return failures;
}
