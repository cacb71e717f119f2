/* Seeded comparisons with the reference. TRAWL_TEST_SEED and TRAWL_TEST_ROUNDS make a longer run.
 */
#include "support/compare.h"
#include "support/invent.h"
#include "support/testing.h"

#include <inttypes.h>

static uint64_t running_seed; /* 0 between rounds */

static void run_rounds(size_t rounds, draft (*invent)(dice *)) {
    for (size_t round = 0; round < scaled_rounds(rounds); round++) {
        running_seed = first_seed() + round;
        dice chance = {.state = running_seed};
        draft work = invent(&chance);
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

static draft tiny_problem(dice *chance) {
    return invent_problem(chance, tiny_shape(chance));
}

static draft medium_problem(dice *chance) {
    return invent_problem(chance, medium_shape(chance));
}

static draft large_problem(dice *chance) {
    return invent_problem(chance, large_shape(chance));
}

/* Every pattern is a suffix of one phrase, so that long chains of them end together, and most are
 * rejected. The text repeats the phrase's suffixes among other neighbours. */
static draft nested_problem(dice *chance) {
    static const char *const pieces[] = {"a",  "a",    "K", "\xe2\x84\xaa", "\xc3\xa9",     " ",
                                         "\n", "\r\n", "-", "\xa9",         "\xe2\x82\xac", "\xc3"};
    buffer phrase = {0};
    for (size_t left = 12 + roll(chance, 20); left; left--)
        buffer_put_text(&phrase, PICK(chance, pieces));
    draft work = {0};
    trawl_case case_mode = (trawl_case)roll(chance, 3);
    for (size_t left = 2 * phrase.size; left; left--) {
        size_t size = 1 + roll(chance, phrase.size);
        const buffer literal = {.data = phrase.data + phrase.size - size, .size = size};
        trawl_pattern pattern = {.case_mode = case_mode,
                                 .boundary = one_in(chance, 12) ? 0 : 1 + roll(chance, 2)};
        invent_tags(chance, &pattern.tags, &pattern.tag_count);
        draft_add(&work, pattern, &literal);
    }
    for (size_t left = 40; left; left--) {
        size_t size = 1 + roll(chance, phrase.size);
        buffer_put(&work.text, phrase.data + phrase.size - size, size);
        buffer_put_text(&work.text, PICK(chance, pieces));
    }
    buffer_free(&phrase);
    return work;
}

TEST(tiny_problems) {
    run_rounds(2000, tiny_problem);
}

TEST(medium_problems) {
    run_rounds(400, medium_problem);
}

TEST(large_problems) {
    run_rounds(40, large_problem);
}

TEST(nested_problems) {
    run_rounds(300, nested_problem);
}

/* An argument such as "large*" picks tests by name. */
int main(int argc, char **argv) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(tiny_problems, name_failed_seed),
        cmocka_unit_test_teardown(medium_problems, name_failed_seed),
        cmocka_unit_test_teardown(large_problems, name_failed_seed),
        cmocka_unit_test_teardown(nested_problems, name_failed_seed),
    };
    if (argc > 1)
        cmocka_set_test_filter(argv[1]);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
