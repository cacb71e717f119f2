/* The literal search, behind the public header, against a plain loop on random problems. */
#include "search/trial.h"
#include "support/testing.h"

static search_tally run_trials(bool (*try_one)(dice *, search_tally *), size_t rounds) {
    search_tally tally = {0};
    for (uint64_t seed = first_seed(); seed < first_seed() + scaled_rounds(rounds); seed++)
        if (!try_one(&(dice){.state = seed}, &tally))
            fail_msg("repeat this with TRAWL_TEST_SEED=%llu", (unsigned long long)seed);
    return tally;
}

TEST(every_screen_finds_every_key) {
    const search_tally tally = run_trials(try_forced_plans, 600);
    for (size_t kind = 0; kind < TW_SCREEN_KINDS; kind++)
        assert_true(tally.hits_by_screen[kind] > 0);
    assert_true(tally.crowds > 0);
}

TEST(learning_and_handing_over_change_no_hit) {
    const search_tally tally = run_trials(try_learning_searcher, 60);
    assert_true(tally.learned_plans > 0);
    assert_true(tally.handovers > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_screen_finds_every_key),
        cmocka_unit_test(learning_and_handing_over_change_no_hit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
