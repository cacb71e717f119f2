/* Cancelling a compile, and holding it to a limit on memory. */
#include "heap.h"
#include "support/dice.h"
#include "support/everything.h"
#include "support/testing.h"

#include <stdio.h>

enum {
    MIB = 1 << 20
};

static int cancel_at_zero(void *polls_left) {
    return --*(int *)polls_left == 0;
}

TEST(a_compile_can_be_cancelled_at_each_poll) {
    trawl_list *list = make_list(&everything);
    const size_t before = heap.live_bytes;
    int left = 0;
    const trawl_compile_options options = {sizeof options, .should_cancel = cancel_at_zero,
                                           .cancel_context = &left};
    trawl_set *set;
    assert_ok(trawl_compile(list, &options, &set, NULL));
    trawl_set_free(set);
    const int polls = -left;
    assert_true(polls >= 10);
    for (int poll = 1; poll <= polls; poll++) {
        left = poll;
        assert_refused(trawl_compile(list, &options, &set, &error), TRAWL_STOPPED, "cancelled");
        assert_null(set);
        assert_int_equal(heap.live_bytes, before);
    }
    trawl_list_free(list);
}

TEST(the_limit_is_on_the_size_that_the_set_reports) {
    trawl_list *list = make_list(&everything);
    trawl_set *set;
    assert_ok(trawl_compile(list, NULL, &set, NULL));
    trawl_compile_options options = {sizeof options,
                                     .memory_limit = trawl_set_describe(set)->bytes};
    trawl_set_free(set);
    const size_t before = heap.live_bytes;
    assert_ok(trawl_compile(list, &options, &set, NULL));
    trawl_set_free(set);
    for (options.memory_limit--; options.memory_limit; options.memory_limit /= 2) {
        char limit[48];
        snprintf(limit, sizeof limit, "the limit is %zu", options.memory_limit);
        assert_refused(trawl_compile(list, &options, &set, &error), TRAWL_ERROR_LIMIT, limit);
        assert_int_equal(heap.live_bytes, before);
    }
    trawl_list_free(list);
}

static trawl_list *random_ranges(size_t count) {
    trawl_list *list;
    assert_ok(trawl_list_new(&list, NULL));
    dice chance = {.state = first_seed()};
    char literal[32];
    trawl_pattern pattern = {sizeof pattern, literal, .boundary = TRAWL_BOUNDARY_ADDRESS};
    for (; count; count--) {
        size_t bits = roll(&chance, 1 << 24);
        pattern.literal_size =
            (size_t)snprintf(literal, sizeof literal, "%zu.%zu.%zu.0/%zu", bits >> 16,
                             bits >> 8 & 255, bits & 255, 16 + bits % 13);
        assert_ok(trawl_list_add(list, &pattern, NULL));
    }
    return list;
}

TEST(a_list_that_cannot_fit_is_refused_before_anything_is_built) {
    trawl_list *list = random_ranges(50000);
    const size_t before = heap.peak_bytes = heap.live_bytes;
    const trawl_compile_options options = {sizeof options, .memory_limit = MIB};
    trawl_set *set;
    assert_refused(trawl_compile(list, &options, &set, &error), TRAWL_ERROR_LIMIT, "at least");
    assert_int_equal(heap.peak_bytes, before);
    trawl_list_free(list);
}

TEST(a_million_ranges_compile_within_100_mib) {
    const size_t before = heap.peak_bytes = heap.live_bytes;
    trawl_list *list = random_ranges(1000000);
    trawl_set *set;
    assert_ok(trawl_compile(list, NULL, &set, NULL));
    assert_in_range(heap.peak_bytes - before, 0, 100 * MIB);
    trawl_set_free(set);
    trawl_list_free(list);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_compile_can_be_cancelled_at_each_poll),
        cmocka_unit_test(the_limit_is_on_the_size_that_the_set_reports),
        cmocka_unit_test(a_list_that_cannot_fit_is_refused_before_anything_is_built),
        cmocka_unit_test(a_million_ranges_compile_within_100_mib),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
