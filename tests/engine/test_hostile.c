/* Input made to defeat filters and failure links. The scanner's own statistics show that the work
 * stays linear; nothing is timed. */
#include "support/configurations.h"
#include "support/testing.h"

#include <stdio.h>

enum {
    TEXT_BYTES = 1 << 18,
    NESTED_PATTERNS = 1024,
    NESTED_UNITS = 1 << 15,
    MAX_READINGS = 3,          /* of each byte, by filter and automaton together */
    MAX_STARVED_READINGS = 10, /* when a tiny memo is flushed again and again */
    MAX_SELECTION_STEPS = 12,  /* for each byte of text */
    MAX_COMPARED_BYTES = 256   /* for each byte of text, if every candidate cost a whole pattern */
};

typedef struct attack {
    draft work;
    size_t shortest;
    uint64_t matches[3]; /* in each mode */
} attack;

/* Adds the pattern: `head` times `count`, then `middle`, then `head` times `tail_count`. */
static void add(attack *plan, const char *head, size_t count, const char *middle,
                size_t tail_count) {
    buffer literal = {0};
    buffer_repeat(&literal, head, count);
    buffer_put_text(&literal, middle);
    buffer_repeat(&literal, head, tail_count);
    draft_add(&plan->work, (trawl_pattern){0}, &literal);
    plan->shortest = plan->shortest ? smaller(plan->shortest, literal.size) : literal.size;
    buffer_free(&literal);
}

static void scan_in_chunks(const engine *matcher, view text, trawl_mode mode, size_t chunk,
                           digest *found) {
    trawl_stream *stream;
    trawl_scan_options options = {sizeof options, .mode = mode};
    assert_ok(trawl_stream_new(matcher->set, &options, &stream, NULL));
    for (size_t at = 0; at < text.size; at += chunk)
        assert_ok(trawl_stream_write(stream, matcher->scanner, (const uint8_t *)text.data + at,
                                     smaller(chunk, text.size - at), digest_batch, found, NULL));
    assert_ok(trawl_stream_end(stream, matcher->scanner, digest_batch, found, NULL));
    trawl_stream_free(stream);
}

static void check_run(const attack *plan, trawl_compile_options options, trawl_mode mode,
                      size_t chunk) {
    problem task = draft_problem(&plan->work);
    engine matcher = engine_open(&task, options);
    digest found = {0};
    scan_in_chunks(&matcher, task.text, mode, chunk, &found);
    const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher.scanner);
    uint64_t read = stats->filter_bytes + stats->automaton_bytes;
    size_t size = task.text.size;
    bool reads_little = read <= (options.memo_budget ? MAX_STARVED_READINGS : MAX_READINGS) * size;
    bool compares_little = stats->candidates * plan->shortest <= MAX_COMPARED_BYTES * size ||
                           stats->filter_bytes <= size / 2;
    bool selects_little = stats->selection_steps <= MAX_SELECTION_STEPS * size;
    if (found.count != plan->matches[mode] || !reads_little || !compares_little ||
        !selects_little) {
        print_configuration(&options);
        fail_msg(
            "%s, mode %d, chunks of %zu: %zu matches, %zu bytes read, %zu candidates, %zu steps",
            trawl_set_describe(matcher.set)->strategy, mode, chunk, (size_t)found.count,
            (size_t)read, (size_t)stats->candidates, (size_t)stats->selection_steps);
    }
    engine_close(&matcher);
}

static void withstand(attack *plan, trawl_mode first_mode) {
    static const size_t chunks[] = {SIZE_MAX, 8192, 17};
    dice chance = {.state = first_seed()};
    for (size_t round = 0; round < scaled_rounds(20); round++) {
        trawl_compile_options options = configuration(roll(&chance, configuration_count()));
        trawl_mode mode = (trawl_mode)(first_mode + roll(&chance, 3 - first_mode));
        check_run(plan, options, mode, PICK(&chance, chunks));
    }
    draft_free(&plan->work);
}

TEST(one_long_pattern_that_almost_matches_everywhere) {
    attack plan = {0};
    add(&plan, "ab", 5000, "ba", 5000);
    buffer_repeat(&plan.work.text, "ab", TEXT_BYTES / 2);
    withstand(&plan, TRAWL_MODE_ALL);
}

TEST(one_long_pattern_that_matches_everywhere) {
    attack plan = {.matches = {TEXT_BYTES - 8191, TEXT_BYTES / 8192, TEXT_BYTES / 8192}};
    add(&plan, "a", 8192, "", 0);
    buffer_repeat(&plan.work.text, "a", TEXT_BYTES);
    withstand(&plan, TRAWL_MODE_ALL);
}

TEST(long_patterns_that_differ_only_deep_inside) {
    attack plan = {0};
    for (size_t count = 1000; count < 1020; count++)
        add(&plan, "a", count, "b", 2020 - count);
    buffer_repeat(&plan.work.text, "a", TEXT_BYTES);
    withstand(&plan, TRAWL_MODE_ALL);
}

TEST(thousands_of_patterns_that_share_both_ends) {
    attack plan = {0};
    for (int number = 0; number < 3000; number++) {
        char middle[16];
        snprintf(middle, sizeof middle, "%d", number);
        add(&plan, "/path", 4, middle, 4);
    }
    buffer_repeat(&plan.work.text, "/path", TEXT_BYTES / 5);
    withstand(&plan, TRAWL_MODE_ALL);
}

/* There are 256 million occurrences, which the leftmost modes must not go through. */
TEST(nested_patterns_in_the_leftmost_modes) {
    attack plan = {.matches = {0, TEXT_BYTES / 1024, TEXT_BYTES}};
    for (size_t count = 1; count <= 1024; count++)
        add(&plan, "a", count, "", 0);
    buffer_repeat(&plan.work.text, "a", TEXT_BYTES);
    withstand(&plan, TRAWL_MODE_LONGEST);
}

/* Scans the draft's text, which must have so many matches. The names in the comments below are
 * those of the shortcuts without which each test would take hundreds of steps for each byte. */
static void select_quickly(draft *work, trawl_scan_options options, uint64_t matches) {
    options.struct_size = sizeof options;
    problem task = draft_problem(work);
    engine matcher = engine_open(&task, (trawl_compile_options){0});
    digest found = {0};
    assert_ok(trawl_scan(matcher.scanner, task.text.data, task.text.size, &options, digest_batch,
                         &found, NULL));
    assert_int_equal(found.count, matches);
    assert_in_range(trawl_scanner_statistics(matcher.scanner)->selection_steps, 0,
                    MAX_SELECTION_STEPS * task.text.size);
    engine_close(&matcher);
    draft_free(work);
}

/* `head`, then that with one `unit` more, and so on, and a text that is all units. */
static draft nested(trawl_pattern options, const char *head, const char *unit) {
    draft work = {0};
    buffer literal = {0};
    buffer_put_text(&literal, head);
    for (size_t count = 0; count < NESTED_PATTERNS; count++) {
        draft_add(&work, options, &literal);
        buffer_put_text(&literal, unit);
    }
    buffer_free(&literal);
    buffer_repeat(&work.text, unit, NESTED_UNITS);
    return work;
}

/* Each occurrence starts in a word, or lacks the tag: follow_skip_link. */
TEST(nested_patterns_that_are_all_rejected) {
    const trawl_pattern word = {.boundary = TRAWL_BOUNDARY_WORD, TAGS("seen")};
    const trawl_scan_options scans[] = {
        {.mode = TRAWL_MODE_ALL}, {.mode = TRAWL_MODE_FIRST}, {TAGS("other")}};
    for (size_t at = 0; at < COUNT_OF(scans); at++) {
        draft work = nested(word, "-a", "-a");
        work.text.data[0] = 'a';
        select_quickly(&work, scans[at], 0);
    }
}

/* Every longer pattern loses to the shortest: always_loses. */
TEST(nested_words_in_mode_first) {
    for (trawl_case case_mode = TRAWL_CASE_EXACT; case_mode <= TRAWL_CASE_LOOSE; case_mode++) {
        draft work = nested(
            (trawl_pattern){.case_mode = case_mode, .boundary = TRAWL_BOUNDARY_WORD}, "a", " a");
        select_quickly(&work, (trawl_scan_options){.mode = TRAWL_MODE_FIRST}, NESTED_UNITS);
    }
}

/* Most patterns start inside the last match: the leaps of tw_chain_skip_to. */
TEST(nested_words_in_mode_longest) {
    draft work = nested((trawl_pattern){.boundary = TRAWL_BOUNDARY_WORD}, "a", " a");
    select_quickly(&work, (trawl_scan_options){.mode = TRAWL_MODE_LONGEST},
                   NESTED_UNITS / NESTED_PATTERNS);
}

/* An exception that covers the longest pattern covers the rest: TW_DROP ends a chain. */
TEST(nested_patterns_inside_an_exception) {
    draft work = nested((trawl_pattern){0}, "a", "a");
    ((trawl_pattern *)work.patterns.data)[NESTED_PATTERNS - 1].exception = 1;
    select_quickly(&work, (trawl_scan_options){0}, 0);
}

/* The scan must not go through the other tags' copies: tw_duplicates_next. */
TEST(the_same_words_under_thousands_of_tags) {
    static char names[5000][8];
    static const char *tags[COUNT_OF(names)];
    for (trawl_mode mode = TRAWL_MODE_ALL; mode <= TRAWL_MODE_FIRST; mode++) {
        draft work = {0};
        for (size_t at = 0; at < COUNT_OF(names); at++) {
            snprintf(names[at], sizeof names[at], "%zu", at);
            tags[at] = names[at];
            const trawl_pattern tagged = {.tags = &tags[at], .tag_count = 1};
            draft_add(&work, tagged, &(buffer){.data = (uint8_t[]){"cod"}, .size = 3});
            draft_add(&work, tagged, &(buffer){.data = (uint8_t[]){"eel"}, .size = 3});
        }
        buffer_repeat(&work.text, "cod eel ", 2000);
        select_quickly(&work, (trawl_scan_options){.mode = mode, TAGS("2500")}, 4000);
    }
}

/* Going back to each match's end would read every byte 4,000 times. */
TEST(a_long_candidate_that_fails_after_every_short_match) {
    attack plan = {.matches = {TEXT_BYTES, TEXT_BYTES, TEXT_BYTES}};
    add(&plan, "a", 4000, "b", 0);
    add(&plan, "a", 1, "", 0);
    buffer_repeat(&plan.work.text, "a", TEXT_BYTES);
    withstand(&plan, TRAWL_MODE_ALL);
}

TEST(a_filter_hands_over_and_comes_back) {
    attack plan = {0};
    add(&plan, "a", 200, "b", 200);
    add(&plan, "a", 300, "", 0);
    buffer_repeat(&plan.work.text, "a", TEXT_BYTES);
    buffer_repeat(&plan.work.text, "-", 16 * TEXT_BYTES);
    problem task = draft_problem(&plan.work);
    for (trawl_strategy strategy = TRAWL_STRATEGY_SHUFFLE; strategy <= TRAWL_STRATEGY_GRAMS;
         strategy++) {
        engine matcher = engine_open(&task, (trawl_compile_options){.strategy = strategy});
        digest found = {0};
        scan_in_chunks(&matcher, task.text, TRAWL_MODE_ALL, SIZE_MAX, &found);
        assert_int_equal(found.count, TEXT_BYTES - 299);
        const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher.scanner);
        assert_in_range(stats->handovers, 1, 64);
        assert_in_range(stats->automaton_bytes, TEXT_BYTES / 2, 8 * TEXT_BYTES);
        assert_in_range(stats->filter_bytes, 8 * TEXT_BYTES, 17 * TEXT_BYTES);
        engine_close(&matcher);
    }
    draft_free(&plan.work);
}

TEST(a_stream_changes_scanners_without_reading_again) {
    attack plan = {0};
    add(&plan, "a", 1000, "b", 0);
    problem task = draft_problem(&plan.work);
    engine matcher =
        engine_open(&task, (trawl_compile_options){.strategy = TRAWL_STRATEGY_AUTOMATON,
                                                   .automaton = TRAWL_AUTOMATON_FULL});
    trawl_scanner *scanners[] = {matcher.scanner, NULL};
    trawl_stream *stream;
    assert_ok(trawl_scanner_new(matcher.set, &scanners[1], NULL));
    assert_ok(trawl_stream_new(matcher.set, NULL, &stream, NULL));
    digest found = {0};
    for (size_t at = 0; at < 2000; at++)
        assert_ok(trawl_stream_write(stream, scanners[at % 2], at < 1999 ? "a" : "b", 1,
                                     digest_batch, &found, NULL));
    assert_int_equal(found.count, 1);
    assert_int_equal(trawl_scanner_statistics(scanners[1])->automaton_bytes, 1000);
    trawl_stream_free(stream);
    trawl_scanner_free(scanners[1]);
    engine_close(&matcher);
    draft_free(&plan.work);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(one_long_pattern_that_almost_matches_everywhere),
        cmocka_unit_test(one_long_pattern_that_matches_everywhere),
        cmocka_unit_test(long_patterns_that_differ_only_deep_inside),
        cmocka_unit_test(thousands_of_patterns_that_share_both_ends),
        cmocka_unit_test(nested_patterns_in_the_leftmost_modes),
        cmocka_unit_test(nested_patterns_that_are_all_rejected),
        cmocka_unit_test(nested_words_in_mode_first),
        cmocka_unit_test(nested_words_in_mode_longest),
        cmocka_unit_test(nested_patterns_inside_an_exception),
        cmocka_unit_test(the_same_words_under_thousands_of_tags),
        cmocka_unit_test(a_long_candidate_that_fails_after_every_short_match),
        cmocka_unit_test(a_filter_hands_over_and_comes_back),
        cmocka_unit_test(a_stream_changes_scanners_without_reading_again),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
