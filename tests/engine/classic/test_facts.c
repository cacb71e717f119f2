/* Known values of the tables, and the bounds on the work. */
#include "support.h"

enum {
    LONG_PATTERN = 50,
    LONG_TEXT = 2000
};

typedef struct tables {
    int32_t pi[LONGEST_SHORT_STRING], next[LONGEST_SHORT_STRING];
} tables;

static tables tables_of(const char *pattern) {
    recording run;
    tables made = {0};
    recording_open(&run, pattern, CLASSIC_KMP);
    assert_true(classic_set_tables(run.set, made.pi, made.next));
    recording_close(&run);
    return made;
}

static void known_tables(void **state) {
    (void)state;
    static const int32_t first[] = {0, 1, 0, 1, 2, 2, 3};
    static const int32_t second[] = {0, 1, 2, 0, 1, 2, 3, 0};
    static const int32_t third[] = {-1, 0, -1, 1};
    tables made[] = {tables_of("aabaaab"), tables_of("XXXAXXXB"), tables_of("abac")};
    assert_memory_equal(made[0].pi, first, sizeof first);
    assert_memory_equal(made[1].pi, second, sizeof second);
    assert_memory_equal(made[2].next, third, sizeof third);
}

static bool is_border(const char *pattern, int32_t length, int32_t border) {
    return memcmp(pattern, pattern + length - border, (size_t)border) == 0;
}

static void tables_follow_their_definitions(void **state) {
    (void)state;
    for (char pattern[LONGEST_SHORT_STRING] = ""; next_string(pattern, 7);) {
        tables made = tables_of(pattern);
        for (int32_t j = 0; pattern[j] != '\0'; j++) {
            int32_t pi = j, next = j - 1;
            while (!is_border(pattern, j + 1, pi))
                pi--;
            while (next >= 0 && !(is_border(pattern, j, next) && pattern[next] != pattern[j]))
                next--;
            assert_int_equal(made.pi[j], pi);
            assert_int_equal(made.next[j], next);
        }
    }
}

/* After j bytes of the pattern, a byte that is not in it makes ac-fail follow the failure link. */
static void failure_links_of_one_pattern_are_pi(void **state) {
    (void)state;
    for (char pattern[LONGEST_SHORT_STRING] = ""; next_string(pattern, 6);) {
        tables made = tables_of(pattern);
        recording run;
        recording_open(&run, pattern, CLASSIC_AC_FAIL);
        for (size_t j = 1; j <= strlen(pattern); j++) {
            char text[LONGEST_SHORT_STRING] = "";
            memcpy(text, pattern, j);
            text[j] = '-';
            recording_read(&run, text, 0);
            assert_int_equal(step_index(&run, j, 0), j);
            assert_int_equal(step_index(&run, j + 1, 0), made.pi[j - 1]);
        }
        recording_close(&run);
    }
}

static classic_effort effort_of(const char *pattern, const char *text,
                                classic_algorithm algorithm) {
    recording run;
    recording_open(&run, pattern, algorithm);
    recording_read(&run, text, 0);
    classic_effort effort = classic_search_effort(run.search);
    assert_int_equal(effort.steps, step_count(&run));
    recording_close(&run);
    return effort;
}

static void setup_compares_at_most_twice_the_length(void **state) {
    (void)state;
    for (char pattern[LONGEST_SHORT_STRING] = ""; next_string(pattern, 8);) {
        size_t m = strlen(pattern);
        assert_in_range(effort_of(pattern, pattern, CLASSIC_MP).setup, m - 1, 2 * m);
        assert_in_range(effort_of(pattern, pattern, CLASSIC_KMP).setup, m - 1, 2 * m);
    }
}

static void only_naive_is_quadratic(void **state) {
    (void)state;
    char pattern[LONG_PATTERN + 1] = "", text[LONG_TEXT + 1] = "";
    memset(pattern, 'a', LONG_PATTERN);
    pattern[LONG_PATTERN - 1] = 'b';
    memset(text, 'a', LONG_TEXT);
    assert_in_range(effort_of(pattern, text, CLASSIC_NAIVE).steps,
                    LONG_PATTERN * (LONG_TEXT - LONG_PATTERN + 1), LONG_PATTERN * LONG_TEXT);
    const uint64_t nearly_twice = 2 * LONG_TEXT - LONG_PATTERN + 1;
    assert_int_equal(effort_of(pattern, text, CLASSIC_MP).steps, nearly_twice);
    assert_int_equal(effort_of(pattern, text, CLASSIC_KMP).steps, nearly_twice);
    assert_int_equal(effort_of(pattern, text, CLASSIC_AC_FAIL).steps, nearly_twice);
    assert_int_equal(effort_of(pattern, text, CLASSIC_AC_OPT).steps, LONG_TEXT);
}

static void mp_fills_only_the_entries_that_it_reaches(void **state) {
    (void)state;
    assert_int_equal(effort_of("abcdefgh", "zzzz", CLASSIC_MP).setup, 0);
    assert_int_equal(effort_of("abcdefgh", "abc abc", CLASSIC_MP).setup, 2);
    assert_int_equal(effort_of("abcdefgh", "abcdefgh abcdefgh", CLASSIC_MP).setup, 7);
}

static void memo_works_out_each_cell_once(void **state) {
    (void)state;
    uint64_t once = effort_of("he she hers", "ushers ", CLASSIC_AC_MEMO).setup;
    assert_int_equal(once, strlen("shers"));
    assert_int_equal(effort_of("he she hers", "ushers ushers ushers", CLASSIC_AC_MEMO).setup, once);
}

static void highest_state_is_the_longest_prefix_that_occurs(void **state) {
    (void)state;
    for (classic_algorithm algorithm = CLASSIC_NAIVE; algorithm < CLASSIC_ALGORITHMS; algorithm++) {
        recording run;
        recording_open(&run, "XXXAXXXB", algorithm);
        recording_read(&run, "XXXAXXXA", 0);
        assert_int_equal(run.highest_state, 7);
        assert_int_equal(run.occurrences.size, 0);
        recording_close(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(known_tables),
        cmocka_unit_test(tables_follow_their_definitions),
        cmocka_unit_test(failure_links_of_one_pattern_are_pi),
        cmocka_unit_test(setup_compares_at_most_twice_the_length),
        cmocka_unit_test(only_naive_is_quadratic),
        cmocka_unit_test(mp_fills_only_the_entries_that_it_reaches),
        cmocka_unit_test(memo_works_out_each_cell_once),
        cmocka_unit_test(highest_state_is_the_longest_prefix_that_occurs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
