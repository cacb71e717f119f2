#include "unit.h"

#include "config/config.h"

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
        expect_failure(&why, GRPC_STATUS_INVALID_ARGUMENT, "', but it must ");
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

int main(void) {
    clearenv();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_defaults), cmocka_unit_test(sizes_take_units),
        cmocka_unit_test(bad_values_are_refused), cmocka_unit_test(a_flag_overrides_its_variable)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
