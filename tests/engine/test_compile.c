/* Compiling: options, tiers, and what a set says about itself. */
#include "support/configurations.h"
#include "support/testing.h"

#include <stdio.h>
#include <stdlib.h>

static const char *const tier_names[] = {NULL, "scalar", "avx2", "avx512", "neon"};
static const problem classic = {PATTERNS(EXACT("he"), EXACT("she"), EXACT("his"), EXACT("hers")),
                                {0}};

/* Also checks that a failure leaves no set. */
static trawl_status try_compile(const trawl_compile_options *options, trawl_error *error) {
    trawl_list *list = make_list(&classic);
    trawl_set *set = (trawl_set *)list;
    trawl_status status = trawl_compile(list, options, &set, error);
    assert_true((status == TRAWL_OK) == (set != NULL));
    trawl_set_free(set);
    trawl_list_free(list);
    return status;
}

#define OPTIONS(...) (&(trawl_compile_options){sizeof(trawl_compile_options), __VA_ARGS__})

static void assert_tier(trawl_isa asked, trawl_isa expected) {
    engine matcher = engine_open(&classic, (trawl_compile_options){.isa = asked});
    assert_string_equal(trawl_set_describe(matcher.set)->isa, tier_names[expected]);
    engine_close(&matcher);
}

static int forget_tier(__attribute__((unused)) void **state) {
    return unsetenv("TRAWL_ISA");
}

TEST(the_version_is_that_of_the_header) {
    char expected[32];
    snprintf(expected, sizeof expected, "%d.%d.%d", TRAWL_VERSION_MAJOR, TRAWL_VERSION_MINOR,
             TRAWL_VERSION_PATCH);
    assert_string_equal(trawl_version(), expected);
}

TEST(every_status_has_a_text) {
#define CHECK_TEXT(name, value, text) assert_string_equal(trawl_status_text(name), text);
    TRAWL_STATUS_LIST(CHECK_TEXT)
    assert_string_equal(trawl_status_text((trawl_status)15), "unknown status");
}

TEST(the_best_tier_is_the_default) {
    trawl_isa best = TRAWL_ISA_NEON;
    while (!cpu_has(best))
        best--;
    assert_tier(TRAWL_ISA_AUTO, best);
    setenv("TRAWL_ISA", "", 1);
    assert_tier(TRAWL_ISA_AUTO, best);
}

TEST(a_tier_can_be_forced_and_a_missing_one_is_named) {
    for (trawl_isa isa = TRAWL_ISA_SCALAR; isa <= TRAWL_ISA_NEON; isa++) {
        setenv("TRAWL_ISA", tier_names[isa], 1);
        assert_tier(TRAWL_ISA_SCALAR, TRAWL_ISA_SCALAR);
        if (cpu_has(isa))
            assert_tier(TRAWL_ISA_AUTO, isa);
        else
            assert_refused(try_compile(NULL, &error), TRAWL_ERROR_ISA, tier_names[isa]);
        unsetenv("TRAWL_ISA");
        if (cpu_has(isa))
            assert_tier(isa, isa);
        else
            assert_refused(try_compile(OPTIONS(.isa = isa), &error), TRAWL_ERROR_ISA,
                           tier_names[isa]);
    }
}

TEST(an_unknown_tier_is_refused) {
    setenv("TRAWL_ISA", "mmx", 1);
    assert_refused(try_compile(NULL, &error), TRAWL_ERROR_ISA, "mmx");
}

TEST(bad_arguments_are_refused) {
    trawl_set *set;
    trawl_list *list = make_list(&classic);
    assert_refused(trawl_compile(NULL, NULL, &set, &error), TRAWL_ERROR_ARGUMENT, "list");
    assert_refused(trawl_compile(list, NULL, NULL, &error), TRAWL_ERROR_ARGUMENT, "set");
    trawl_list_free(list);
    assert_refused(try_compile(OPTIONS(.isa = 5), &error), TRAWL_ERROR_ARGUMENT, "isa is 5");
    assert_refused(try_compile(OPTIONS(.strategy = 5), &error), TRAWL_ERROR_ARGUMENT,
                   "strategy is 5");
    assert_refused(try_compile(OPTIONS(.automaton = 4), &error), TRAWL_ERROR_ARGUMENT,
                   "automaton is 4");
    assert_refused(try_compile(&(trawl_compile_options){0}, &error), TRAWL_ERROR_ARGUMENT,
                   "struct_size is 0");
}

TEST(options_can_grow) {
    struct {
        trawl_compile_options known;
        uint64_t added;
    } later = {.known.struct_size = sizeof later};
    assert_ok(try_compile(&later.known, NULL));
    later.added = 1;
    assert_refused(try_compile(&later.known, &error), TRAWL_ERROR_VERSION, "knows only");
    trawl_compile_options earlier = {offsetof(trawl_compile_options, automaton), .automaton = 99};
    assert_ok(try_compile(&earlier, NULL));
}

TEST(budgets_can_be_unlimited) {
    trial test;
    assert_true(trial_open(&test, &(problem){classic.patterns, classic.count, VIEW("ushers")}, 9));
    trawl_compile_options options = {
        .strategy = TRAWL_STRATEGY_AUTOMATON, .table_budget = SIZE_MAX, .memo_budget = SIZE_MAX};
    for (; options.automaton <= TRAWL_AUTOMATON_MEMO; options.automaton++)
        assert_trial(&test, trial_compile(&test, options) &&
                                trial_scan(&test, (trawl_scan_options){0}, (feeding){0}));
    trial_close(&test);
}

TEST(every_table_budget_gives_the_same_matches) {
    trial test;
    problem task = {classic.patterns, classic.count, VIEW("ushers hishe sheers")};
    assert_true(trial_open(&test, &task, SIZE_MAX));
    buffer forms = {0};
    trawl_compile_options options = {.strategy = TRAWL_STRATEGY_AUTOMATON, .memo_budget = 1};
    for (options.table_budget = 1; options.table_budget < 40000; options.table_budget += 97) {
        assert_trial(&test, trial_compile(&test, options) &&
                                trial_scan(&test, (trawl_scan_options){0}, (feeding){0}));
        buffer_put_text(&forms, trawl_set_describe(test.set)->strategy);
    }
    buffer_put(&forms, "", 1);
    assert_contains((const char *)forms.data, "memo");
    assert_contains((const char *)forms.data, "mixed");
    assert_contains((const char *)forms.data, "full");
    buffer_free(&forms);
    trial_close(&test);
}

TEST(a_forced_table_that_is_too_large_is_refused) {
    dice chance = {0};
    buffer literal = {0};
    while (literal.size < 9000000)
        buffer_put(&literal, &(size_t){roll(&chance, SIZE_MAX)}, sizeof(size_t));
    trawl_list *list = make_list(&classic);
    assert_ok(trawl_list_add_literal(list, literal.data, literal.size, NULL));
    trawl_set *set;
    assert_refused(trawl_compile(list, OPTIONS(.automaton = TRAWL_AUTOMATON_FULL), &set, &error),
                   TRAWL_ERROR_LIMIT, "the limit is");
    trawl_list_free(list);
    buffer_free(&literal);
}

TEST(a_set_describes_itself) {
    for (size_t index = 0; index < configuration_count(); index++) {
        engine matcher = engine_open(&classic, configuration(index));
        const trawl_set_info *info = trawl_set_describe(matcher.set);
        assert_int_equal(info->pattern_count, 4);
        assert_int_equal(info->max_match_bytes, 4);
        assert_int_equal(info->states, 10); /* the distinct prefixes, the empty one too */
        assert_true(*info->strategy && *info->reason);
        engine_close(&matcher);
    }
}

static void assert_strategy_says(trawl_compile_options options, size_t count, const char *word) {
    const problem task = {PATTERNS(EXACT("herring"), EXACT("mackerel"), EXACT("sardine")), {0}};
    engine matcher = engine_open(&(problem){task.patterns, count, {0}}, options);
    assert_contains(trawl_set_describe(matcher.set)->strategy, word);
    engine_close(&matcher);
}

/* Otherwise the tests that go through every configuration would prove little. */
TEST(forced_choices_are_honoured) {
    assert_strategy_says(*OPTIONS(.strategy = TRAWL_STRATEGY_RARE_BYTES), 1, "rare");
    assert_strategy_says(*OPTIONS(.strategy = TRAWL_STRATEGY_RARE_BYTES), 3, "shuffle");
    assert_strategy_says(*OPTIONS(.strategy = TRAWL_STRATEGY_SHUFFLE), 3, "shuffle");
    assert_strategy_says(*OPTIONS(.strategy = TRAWL_STRATEGY_GRAMS), 3, "grams");
    assert_strategy_says(*OPTIONS(.automaton = TRAWL_AUTOMATON_FULL), 3, "full");
    assert_strategy_says(*OPTIONS(.automaton = TRAWL_AUTOMATON_COMPACT), 3, "compact");
    assert_strategy_says(*OPTIONS(.automaton = TRAWL_AUTOMATON_MEMO), 3, "memo");
    assert_strategy_says(*OPTIONS(.table_budget = 1), 3, "memo");
    assert_strategy_says(*OPTIONS(.automaton = TRAWL_AUTOMATON_AUTO), 1, "kmp");
}

TEST(every_free_accepts_null) {
    trawl_list_free(NULL);
    trawl_set_free(NULL);
    trawl_scanner_free(NULL);
    trawl_stream_free(NULL);
    trawl_rewriter_free(NULL);
    assert_ok(try_compile(NULL, NULL));
}

#define WITHOUT_TIER(test) cmocka_unit_test_setup(test, forget_tier)

int main(void) {
    const struct CMUnitTest tests[] = {
        WITHOUT_TIER(the_version_is_that_of_the_header),
        WITHOUT_TIER(every_status_has_a_text),
        WITHOUT_TIER(the_best_tier_is_the_default),
        WITHOUT_TIER(a_tier_can_be_forced_and_a_missing_one_is_named),
        WITHOUT_TIER(an_unknown_tier_is_refused),
        WITHOUT_TIER(bad_arguments_are_refused),
        WITHOUT_TIER(options_can_grow),
        WITHOUT_TIER(budgets_can_be_unlimited),
        WITHOUT_TIER(every_table_budget_gives_the_same_matches),
        WITHOUT_TIER(a_forced_table_that_is_too_large_is_refused),
        WITHOUT_TIER(a_set_describes_itself),
        WITHOUT_TIER(forced_choices_are_honoured),
        WITHOUT_TIER(every_free_accepts_null),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
