#include "unit.h"

#include "config/config.h"

#include <stdio.h>
#include <stdlib.h>

static bool parse(config *settings, char *argument, failure *why) {
    char *arguments[] = {"trawld", argument};
    return config_parse(settings, argument ? 2 : 1, arguments, why);
}

TEST(the_defaults) {
    config settings;
    failure why = {0};
    assert_true(parse(&settings, NULL, &why));
    assert_string_equal(settings.listen, "127.0.0.1:7411");
    assert_int_equal(settings.limits.message_bytes, 64 << 20);
    assert_int_equal(settings.limits.set_memory, (uint64_t)4 << 30);
    assert_int_equal(settings.limits.idle_time, 300 * SECOND);
    assert_int_equal(settings.log_level, LOG_INFO);
    assert_null(settings.data_dir);
}

TEST(sizes_take_units) {
    static const struct {
        char *argument;
        uint64_t bytes;
    } cases[] = {{"--max-set-memory=1", 1},
                 {"--max-set-memory=2k", 2 << 10},
                 {"--max-set-memory=3Mi", 3 << 20},
                 {"--max-set-memory=1GiB", 1 << 30},
                 {"--max-set-memory=500B", 500}};
    config settings;
    failure why = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        assert_true(parse(&settings, cases[index].argument, &why));
        assert_int_equal(settings.limits.set_memory, cases[index].bytes);
    }
}

TEST(bad_values_are_refused) {
    static char *const cases[] = {"--max-set-memory=",
                                  "--max-set-memory=-1",
                                  "--max-set-memory=1.5G",
                                  "--max-set-memory=1MB",
                                  "--max-set-memory=17179869185G",
                                  "--max-message-bytes=1023",
                                  "--max-calls=1K",
                                  "--max-calls=99999999999999999999",
                                  "--idle-timeout=nan",
                                  "--idle-timeout=5m",
                                  "--drain-delay=-1",
                                  "--insecure=maybe",
                                  "--log-level=inf",
                                  "--data-dir="};
    config settings;
    failure why = {0};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        assert_false(parse(&settings, cases[index], &why));
        char flag[32];
        snprintf(flag, sizeof flag, "%.*s ", (int)strcspn(cases[index], "="), cases[index]);
        expect_failure(&why, FAILURE_INVALID_ARGUMENT, flag);
    }
}

TEST(a_flag_overrides_its_variable) {
    config settings;
    failure why = {0};
    setenv("TRAWLD_INSECURE", "1", 1);
    setenv("TRAWLD_DRAIN_DELAY", "1.5", 1);
    assert_true(parse(&settings, NULL, &why));
    assert_true(settings.insecure);
    assert_true(parse(&settings, "--insecure=false", &why));
    assert_false(settings.insecure);
    assert_int_equal(settings.drain_delay, 1500 * MILLISECOND);
}

TEST(a_misplaced_url_is_not_quoted) {
    static char *const cases[] = {"postgresql://ann:secret@db/x",
                                  "--databse=postgresql://ann:secret@db/x",
                                  "--workers=postgresql://ann:secret@db/x"};
    for (size_t index = 0; index < COUNT_OF(cases); index++) {
        config settings;
        failure why = {0};
        assert_false(parse(&settings, cases[index], &why));
        assert_null(strstr(why.message, "secret"));
    }
}

TEST(default_sizes_shrink_to_a_memory_limit) {
    const uint64_t mib = 1 << 20;
    config settings;
    failure why = {0};
    assert_true(parse(&settings, NULL, &why));
    const limits usual = settings.limits;
    config_fit_memory(&settings, 0, 2);
    config_fit_memory(&settings, mib << 20, 2);
    assert_memory_equal(&settings.limits, &usual, sizeof usual);

    config_fit_memory(&settings, 1024 * mib, 2);
    assert_int_equal(settings.limits.set_memory, 256 * mib);
    assert_int_equal(settings.limits.compile_memory, 256 * mib);
    assert_int_equal(settings.limits.scanner_memory, 64 * mib);
    assert_int_equal(settings.limits.buffer_memory, 128 * mib);
    assert_int_equal(settings.limits.message_bytes, 32 * mib);
}

TEST(chosen_sizes_stay_under_a_memory_limit) {
    const uint64_t mib = 1 << 20;
    config settings;
    failure why = {0};
    assert_true(
        parse(&settings, (char[]){"--max-set-memory=4G"}, &why)); /* the default, but chosen */
    config_fit_memory(&settings, 1024 * mib, 2);
    assert_int_equal(settings.limits.set_memory, 4096 * mib);
    assert_int_equal(settings.limits.compile_memory, 4096 * mib);

    assert_true(parse(&settings, "--max-message-bytes=100M", &why));
    config_fit_memory(&settings, 1024 * mib, 2);
    assert_int_equal(settings.limits.message_bytes, 100 * mib);
    assert_int_equal(settings.limits.buffer_memory, 400 * mib);
}

int main(void) {
    clearenv();
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_defaults),
                                       cmocka_unit_test(a_misplaced_url_is_not_quoted),
                                       cmocka_unit_test(default_sizes_shrink_to_a_memory_limit),
                                       cmocka_unit_test(chosen_sizes_stay_under_a_memory_limit),
                                       cmocka_unit_test(sizes_take_units),
                                       cmocka_unit_test(bad_values_are_refused),
                                       cmocka_unit_test(a_flag_overrides_its_variable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
