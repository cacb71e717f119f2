/* Replacing and redacting. The random comparisons cover them too. */
#include "support/configurations.h"
#include "support/testing.h"

#include <string.h>

#define SWAP(text, with) PATTERN(text, REPLACEMENT(with))
#define REDACT(how) .action = TRAWL_ACTION_REDACT, .masking = TRAWL_MASK_##how
#define OPTIONS(...) (&(trawl_rewrite_options){sizeof(trawl_rewrite_options), __VA_ARGS__})

/* clang-format off */
static const struct {
    problem task;
    trawl_rewrite_options options;
    view output;
    uint64_t count;
} rows[] = {
    {{NULL, 0, VIEW("text")}, {REDACT(BYTES)}, VIEW("text"), 0},
    {{PATTERNS(SWAP("a", "b")), VIEW("")}, {0}, VIEW(""), 0},
    {{PATTERNS(SWAP("a", "b"), SWAP("b", "aa")), VIEW("ab-ba")}, {0}, VIEW("baa-aab"), 4},
    {{PATTERNS(SWAP("sam", "1"), SWAP("samba", "2")), VIEW("samba")}, {0}, VIEW("2"), 1},
    {{PATTERNS(SWAP("sam", "1"), SWAP("samba", "2")), VIEW("samba")},
     {.action = TRAWL_ACTION_REPLACE_FIRST}, VIEW("1ba"), 1},
    {{PATTERNS(SWAP("a", ""), SWAP("b", "\0")), VIEW("abca")}, {REPLACEMENT("?")}, VIEW("\0c"), 3},
    {{PATTERNS(EXACT("a"), SWAP("b", "B")), VIEW("ab")}, {REPLACEMENT("?")}, VIEW("?B"), 2},
    /* A pattern without a replacement shields what it covers. */
    {{PATTERNS(EXACT("catfish"), SWAP("cat", "dog")), VIEW("catfish cat")}, {0},
     VIEW("catfish dog"), 1},
    {{PATTERNS(FOLDED("k")), VIEW("1\u212a2K")}, {REPLACEMENT("")}, VIEW("12"), 2},
    {{PATTERNS(PATTERN("a", TAGS("x")), EXACT("ab")), VIEW("ab")}, {REPLACEMENT("-"), TAGS("x")},
     VIEW("-b"), 1},

    {{PATTERNS(EXACT("abc"), EXACT("cde")), VIEW("-abcde-")}, {REDACT(BYTES)}, VIEW("-*****-"), 1},
    {{PATTERNS(SWAP("ab", "x")), VIEW("abab ab")}, {REDACT(RUNS), REPLACEMENT("[]")},
     VIEW("[] []"), 2},
    /* A late match joins runs that had seemed apart. */
    {{PATTERNS(EXACT("b"), EXACT("d"), EXACT("abcde")), VIEW("abcde abcd")}, {REDACT(RUNS)},
     VIEW("* a*c*"), 3},
    {{PATTERNS(EXACT("é😀"), EXACT("😀x")), VIEW("é😀x é")}, {REDACT(CHARACTERS), REPLACEMENT("█")},
     VIEW("███ é"), 1},
    {{PATTERNS(EXACT("é")), VIEW("é.")}, {REDACT(BYTES), REPLACEMENT("<>")}, VIEW("<><>."), 1},
    /* Matches that together cover a character mask one; a part of one is invalid bytes. */
    {{PATTERNS(EXACT("\xc3"), EXACT("\xa9"), EXACT("\xf0\x9f")), VIEW("é 😀 \xf0\x9f")},
     {REDACT(CHARACTERS)}, VIEW("* **\x98\x80 **"), 3},
    {{PATTERNS(WORD("a b"), WORD("b"), PATTERN("x", TAGS("t"))), VIEW("xa b")},
     {REDACT(BYTES), REPLACEMENT("")}, VIEW("a "), 2},
    {{PATTERNS(EXACT("abc"), PATTERN("b", TAGS("t"))), VIEW("abc")}, {REDACT(BYTES), TAGS("t")},
     VIEW("a*c"), 1},
};
/* clang-format on */

TEST(the_table_holds_at_every_split) {
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        trial test;
        assert_true(trial_open(&test, &rows[at].task, SIZE_MAX));
        buffer expected = {0};
        uint64_t count = reference_rewrite(&test.truth, &rows[at].options, &expected);
        assert_trial(&test,
                     (count == rows[at].count && buffer_equals(&expected, rows[at].output)) ||
                         trial_fail(&test, "the reference contradicts row %zu", at));
        buffer_free(&expected);
        for (size_t index = 0; index < configuration_count(); index++) {
            assert_trial(&test, trial_compile(&test, configuration(index)) &&
                                    trial_rewrite(&test, rows[at].options, (feeding){0}));
            feeding plan = {.streamed = true, .rest = index % 2};
            for (; plan.first <= rows[at].task.text.size; plan.first++)
                assert_trial(&test, trial_rewrite(&test, rows[at].options, plan));
        }
        trial_close(&test);
    }
}

static trawl_status write_text(trawl_rewriter *rewriter, const engine *matcher, const char *text,
                               buffer *output) {
    return trawl_rewriter_write(rewriter, matcher->scanner, text, strlen(text), buffer_collect,
                                output, NULL);
}

TEST(a_finished_line_goes_out_at_once) {
    engine matcher = ENGINE(WORD("key"), FOLDED("a rather long secret"));
    for (trawl_action action = TRAWL_ACTION_REPLACE; action <= TRAWL_ACTION_REDACT; action++) {
        char mask[] = "#";
        trawl_rewriter *rewriter;
        assert_ok(trawl_rewriter_new(
            matcher.set, OPTIONS(.action = action, .masking = TRAWL_MASK_RUNS, REPLACEMENT(mask)),
            &rewriter, NULL));
        mask[0] = '?';
        buffer output = {0};
        assert_ok(write_text(rewriter, &matcher, "my key\nke", &output));
        assert_true(buffer_equals(&output, (view)VIEW("my #\n")));
        assert_int_equal(trawl_rewriter_count(rewriter), 1);
        assert_ok(write_text(rewriter, &matcher, "y\n", &output));
        assert_true(buffer_equals(&output, (view)VIEW("my #\n#\n")));
        buffer_free(&output);
        trawl_rewriter_free(rewriter);
    }
    engine_close(&matcher);
}

static int count_call_and_stop(void *calls, __attribute__((unused)) const void *data,
                               __attribute__((unused)) size_t size) {
    return ++*(int *)calls;
}

TEST(the_callback_stops_it_for_good) {
    engine matcher = ENGINE(SWAP("a", "bb"));
    buffer text = {0};
    buffer_repeat(&text, "a-", 100000);
    const size_t sizes[] = {2, text.size};
    for (size_t round = 0; round < 3 * COUNT_OF(sizes); round++) {
        trawl_rewriter *rewriter;
        assert_ok(trawl_rewriter_new(matcher.set, OPTIONS(.action = (trawl_action)(round % 3)),
                                     &rewriter, NULL));
        int calls = 0;
        for (int again = 0; again < 2; again++)
            assert_int_equal(trawl_rewriter_write(rewriter, matcher.scanner, text.data,
                                                  sizes[round / 3], count_call_and_stop, &calls,
                                                  NULL),
                             TRAWL_STOPPED);
        assert_int_equal(
            trawl_rewriter_end(rewriter, matcher.scanner, count_call_and_stop, &calls, NULL),
            TRAWL_STOPPED);
        assert_int_equal(calls, 1);
        trawl_rewriter_free(rewriter);
    }
    buffer_free(&text);
    engine_close(&matcher);
}

TEST(bad_options_are_refused) {
    const struct {
        const trawl_rewrite_options *options;
        trawl_status status;
        const char *words;
    } refusals[] = {
        {OPTIONS(.action = 3), TRAWL_ERROR_ARGUMENT, "action is 3"},
        {OPTIONS(.masking = 3), TRAWL_ERROR_ARGUMENT, "masking is 3"},
        {OPTIONS(.replacement_size = 1), TRAWL_ERROR_ARGUMENT, "replacement is NULL"},
        {OPTIONS(.replacement = "", .replacement_size = SIZE_MAX), TRAWL_ERROR_LIMIT, "268435456"},
        {OPTIONS(.tag_count = 1), TRAWL_ERROR_ARGUMENT, "tags"},
        {&(trawl_rewrite_options){0}, TRAWL_ERROR_ARGUMENT, "struct_size"},
    };
    engine matcher = ENGINE(EXACT("a"));
    for (size_t at = 0; at < COUNT_OF(refusals); at++) {
        uint64_t count = 1;
        assert_refused(trawl_rewrite(matcher.scanner, "a", 1, refusals[at].options, buffer_collect,
                                     NULL, &count, &error),
                       refusals[at].status, refusals[at].words);
        assert_int_equal(count, 0);
    }
    engine_close(&matcher);
}

TEST(bad_arguments_are_refused) {
    engine matcher = ENGINE(SWAP("a", "b"));
    trawl_scanner *scanner = matcher.scanner;
    buffer output = {0};
    assert_refused(trawl_rewrite(NULL, "a", 1, NULL, buffer_collect, &output, NULL, &error),
                   TRAWL_ERROR_ARGUMENT, "scanner");
    assert_refused(trawl_rewrite(scanner, NULL, 1, NULL, buffer_collect, &output, NULL, &error),
                   TRAWL_ERROR_ARGUMENT, "data");
    assert_refused(trawl_rewrite(scanner, "a", 1, NULL, NULL, NULL, NULL, &error),
                   TRAWL_ERROR_ARGUMENT, "on_output");
    assert_ok(trawl_rewrite(scanner, NULL, 0, NULL, buffer_collect, &output, NULL, NULL));
    trawl_rewriter *rewriter;
    assert_refused(trawl_rewriter_new(NULL, NULL, &rewriter, &error), TRAWL_ERROR_ARGUMENT, "set");
    assert_int_equal(write_text(rewriter, &matcher, "a", &output), TRAWL_ERROR_ARGUMENT);
    assert_ok(trawl_rewriter_new(matcher.set, NULL, &rewriter, NULL));
    assert_ok(trawl_rewriter_end(rewriter, scanner, buffer_collect, &output, NULL));
    assert_int_equal(write_text(rewriter, &matcher, "a", &output), TRAWL_ERROR_ARGUMENT);
    assert_int_equal(output.size, 0);
    trawl_rewriter_free(rewriter);
    engine_close(&matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_table_holds_at_every_split),
        cmocka_unit_test(a_finished_line_goes_out_at_once),
        cmocka_unit_test(the_callback_stops_it_for_good),
        cmocka_unit_test(bad_options_are_refused),
        cmocka_unit_test(bad_arguments_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
