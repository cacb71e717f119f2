/* One-shot scans: stopping, counting, statistics and arguments. */
#include "support/configurations.h"
#include "support/testing.h"

#define OPTIONS(...) (&(trawl_scan_options){sizeof(trawl_scan_options), __VA_ARGS__})

static uint64_t bytes_read(const engine *matcher) {
    const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher->scanner);
    return stats->filter_bytes + stats->automaton_bytes;
}

static int count_call_and_stop(void *calls, __attribute__((unused)) const trawl_batch *batch) {
    ++*(int *)calls;
    return -7;
}

TEST(a_stopped_scan_leaves_nothing_behind) {
    buffer text = {0};
    buffer_repeat(&text, "aab ", 10000);
    problem task = {PATTERNS(EXACT("a"), WORD("aab"), FOLDED("AB")), {text.data, text.size}};
    trial test;
    assert_true(trial_open(&test, &task, SIZE_MAX));
    size_t total = configuration_count();
    for (size_t index = 0; index < total;
         index += total / smaller(scaled_rounds(total / 4), total)) {
        assert_trial(&test, trial_compile(&test, configuration(index)));
        const trawl_scan_options *options = OPTIONS(.mode = (trawl_mode)(index % 3));
        int calls = 0;
        assert_int_equal(trawl_scan(test.scanners[0], text.data, text.size, options,
                                    count_call_and_stop, &calls, NULL),
                         TRAWL_STOPPED);
        assert_int_equal(calls, 1);
        assert_trial(&test, trial_scan(&test, *options, (feeding){0}));
    }
    trial_close(&test);
    buffer_free(&text);
}

TEST(max_matches_ends_the_work_early) {
    buffer text = {0};
    buffer_put_text(&text, "a needle ");
    buffer_repeat(&text, "and then much hay ", 250000);
    for (trawl_mode mode = TRAWL_MODE_ALL; mode <= TRAWL_MODE_FIRST; mode++) {
        engine matcher = ENGINE(EXACT("needle"), EXACT("needle and thread"));
        transcript found = {0};
        assert_int_equal(trawl_scan(matcher.scanner, text.data, text.size,
                                    OPTIONS(.mode = mode, .max_matches = 1), transcribe, &found,
                                    NULL),
                         TRAWL_STOPPED);
        assert_string_equal(found.text, "0:2-8");
        assert_in_range(bytes_read(&matcher), 0, text.size / 8);
        engine_close(&matcher);
    }
    buffer_free(&text);
}

TEST(tally_counts_per_pattern_across_scans) {
    engine matcher = ENGINE(EXACT("a"), EXACT("x"), EXACT("aa"), EXACT("a"));
    uint64_t counts[4] = {0};
    assert_ok(trawl_scan(matcher.scanner, "aaa", 3, NULL, trawl_tally, counts, NULL));
    assert_ok(trawl_scan(matcher.scanner, "aaa", 3, OPTIONS(.mode = TRAWL_MODE_LONGEST),
                         trawl_tally, counts, NULL));
    assert_memory_equal(counts, ((uint64_t[]){4, 0, 3, 3}), sizeof counts);
    engine_close(&matcher);
}

TEST(statistics_follow_the_work) {
    buffer text = {0};
    buffer_repeat(&text, "-", 100000);
    buffer_put_text(&text, "herring");
    const problem task = {PATTERNS(EXACT("herring"), EXACT("mackerel")), {0}};
    for (trawl_strategy strategy = TRAWL_STRATEGY_RARE_BYTES; strategy <= TRAWL_STRATEGY_AUTOMATON;
         strategy++) {
        engine matcher = engine_open(&task, (trawl_compile_options){.strategy = strategy});
        const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher.scanner);
        assert_memory_equal(stats, &(trawl_scanner_stats){0}, sizeof *stats);
        for (size_t scans = 1; scans <= 2; scans++) {
            assert_ok(trawl_scan(matcher.scanner, text.data, text.size, NULL, digest_batch,
                                 &(digest){0}, NULL));
            bool filtered = strategy != TRAWL_STRATEGY_AUTOMATON;
            assert_in_range(filtered ? stats->filter_bytes : stats->automaton_bytes, scans * 99000,
                            scans * 101000);
            assert_in_range(stats->candidates, filtered * scans, filtered * scans * 10);
            assert_int_equal(stats->handovers, 0);
        }
        engine_close(&matcher);
    }
    buffer_free(&text);
}

TEST(bad_options_are_refused_by_scans_and_streams) {
    const struct {
        const trawl_scan_options *options;
        const char *words;
    } rows[] = {
        {OPTIONS(.mode = 3), "mode is 3"},
        {OPTIONS(.unit = 3), "unit is 3"},
        {OPTIONS(.decode = 16), "decode is 16"},
        {OPTIONS(.tag_count = 1), "tags"},
        {OPTIONS(TAGS("a", NULL)), "tag"},
        {&(trawl_scan_options){0}, "struct_size is 0"},
        {&(trawl_scan_options){.struct_size = SIZE_MAX}, "struct_size"},
    };
    engine matcher = ENGINE(PATTERN("a", TAGS("a")));
    transcript found = {0};
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        assert_refused(
            trawl_scan(matcher.scanner, "a", 1, rows[at].options, transcribe, &found, &error),
            TRAWL_ERROR_ARGUMENT, rows[at].words);
        trawl_stream *stream = (trawl_stream *)&found;
        assert_refused(trawl_stream_new(matcher.set, rows[at].options, &stream, &error),
                       TRAWL_ERROR_ARGUMENT, rows[at].words);
        assert_null(stream);
    }
    assert_ok(trawl_scan(matcher.scanner, "a", 1, NULL, transcribe, &found, NULL));
    assert_string_equal(found.text, "0:0-1");
    engine_close(&matcher);
}

TEST(bad_arguments_are_refused) {
    engine matcher = ENGINE(EXACT("a"));
    trawl_scanner *scanner = matcher.scanner;
    assert_refused(trawl_scan(NULL, "a", 1, NULL, transcribe, NULL, &error), TRAWL_ERROR_ARGUMENT,
                   "scanner");
    assert_refused(trawl_scan(scanner, NULL, 1, NULL, transcribe, NULL, &error),
                   TRAWL_ERROR_ARGUMENT, "data");
    assert_refused(trawl_scan(scanner, "a", 1, NULL, NULL, NULL, &error), TRAWL_ERROR_ARGUMENT,
                   "on_batch");
    assert_ok(trawl_scan(scanner, NULL, 0, NULL, transcribe, NULL, NULL));
    assert_refused(trawl_scanner_new(matcher.set, NULL, &error), TRAWL_ERROR_ARGUMENT, "scanner");
    assert_refused(trawl_scanner_new(NULL, &scanner, &error), TRAWL_ERROR_ARGUMENT, "set");
    assert_null(scanner);
    engine_close(&matcher);
}

TEST(options_can_grow) {
    engine matcher = ENGINE(EXACT("a"));
    transcript found = {0};
    struct {
        trawl_scan_options known;
        uint64_t added;
    } later = {.known.struct_size = sizeof later};
    assert_ok(trawl_scan(matcher.scanner, "a", 1, &later.known, transcribe, &found, NULL));
    later.added = 1;
    assert_refused(trawl_scan(matcher.scanner, "a", 1, &later.known, transcribe, &found, &error),
                   TRAWL_ERROR_VERSION, "knows only");
    trawl_scan_options earlier = {offsetof(trawl_scan_options, max_matches), .max_matches = 1};
    assert_ok(trawl_scan(matcher.scanner, "-aa", 3, &earlier, transcribe, &found, NULL));
    assert_string_equal(found.text, "0:0-1 0:1-2 0:2-3");
    engine_close(&matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stopped_scan_leaves_nothing_behind),
        cmocka_unit_test(max_matches_ends_the_work_early),
        cmocka_unit_test(tally_counts_per_pattern_across_scans),
        cmocka_unit_test(statistics_follow_the_work),
        cmocka_unit_test(bad_options_are_refused_by_scans_and_streams),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(options_can_grow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
