/* Seeded comparisons with the reference. TRAWL_TEST_SEED and TRAWL_TEST_ROUNDS make a longer run.
 */
#include "support/compare.h"
#include "support/invent.h"
#include "support/testing.h"

#include <inttypes.h>

static uint64_t running_seed; /* 0 between rounds */

static void run_rounds(size_t rounds, shape (*invent_shape)(dice *)) {
    for (size_t round = 0; round < scaled_rounds(rounds); round++) {
        running_seed = first_seed() + round;
        dice chance = {.state = running_seed};
        draft work = invent_problem(&chance, invent_shape(&chance));
        bool agreed = compare_at_random(draft_problem(&work), ~running_seed);
        draft_free(&work);
        assert_true(agreed);
    }
    running_seed = 0;
}

/* As a teardown, this also speaks after a crash. */
static int name_failed_seed(__attribute__((unused)) void **state) {
    if (running_seed)
        print_error("repeat this with TRAWL_TEST_SEED=%" PRIu64 "\n", running_seed);
    return 0;
}

TEST(tiny_problems) {
    run_rounds(2000, tiny_shape);
}

TEST(medium_problems) {
    run_rounds(400, medium_shape);
}

TEST(large_problems) {
    run_rounds(40, large_shape);
}

/* An argument such as "large*" picks tests by name. */
int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(tiny_problems, name_failed_seed),
        cmocka_unit_test_teardown(medium_problems, name_failed_seed),
        cmocka_unit_test_teardown(large_problems, name_failed_seed),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
