/* The latency percentiles of `trawl load`. */
#include "remote/load/tally.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

static void assert_just_above(double actual, double exact) {
    assert_true(actual >= exact * 0.999999 && actual <= exact * 1.01 + 1e-9);
}

static void percentiles_are_within_one_percent_at_every_scale(void **state) {
    (void)state;
    static const double units[] = {1e-9, 3e-8, 1e-6, 7e-4, 1, 1e5};
    for (size_t scale = 0; scale < sizeof units / sizeof *units; scale++) {
        load_tally odd = {0}, total = {0};
        for (int step = 1; step <= 1000; step++)
            load_tally_time(step % 2 ? &odd : &total, step * units[scale]);
        load_tally_merge(&total, &odd);
        assert_just_above(load_tally_percentile(&total, 0.5), 500 * units[scale]);
        assert_just_above(load_tally_percentile(&total, 0.9), 900 * units[scale]);
        assert_true(load_tally_percentile(&total, 1) == 1000 * units[scale]);
    }
}

static void a_merge_keeps_the_first_failure(void **state) {
    (void)state;
    load_tally total = {0}, part = {0};
    load_tally_merge(&total, &part);
    load_tally_fail(&part, 2, "ABORTED", "first");
    load_tally_fail(&part, 1, "INTERNAL", "second");
    load_tally_merge(&total, &part);
    assert_int_equal(total.failed, 3);
    assert_string_equal(total.first_failure.message, "ABORTED: first");
    assert_true(load_tally_percentile(&total, 0.99) == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(percentiles_are_within_one_percent_at_every_scale),
        cmocka_unit_test(a_merge_keeps_the_first_failure)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
