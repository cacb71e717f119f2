/* How a scanner adapts to its text, as its statistics show. Nothing is timed. */
#include "support/testing.h"

#include <stdio.h>

enum {
    TEXT_BYTES = 1 << 18
};

static void add(draft *work, const char *literal) {
    buffer bytes = {0};
    buffer_put_text(&bytes, literal);
    draft_add(work, (trawl_pattern){0}, &bytes);
    buffer_free(&bytes);
}

static engine open_engine(const draft *work) {
    const problem task = draft_problem(work);
    return engine_open(&task, (trawl_compile_options){0});
}

/* Scans the text in calls of the given size, and returns what that added to the statistics. */
static trawl_scanner_stats scan(const engine *matcher, const buffer *text, size_t call_bytes,
                                uint64_t matches) {
    const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher->scanner);
    const trawl_scanner_stats before = *stats;
    digest found = {0};
    for (size_t at = 0; at < text->size; at += call_bytes)
        assert_ok(trawl_scan(matcher->scanner, text->data + at,
                             smaller(call_bytes, text->size - at), NULL, digest_batch, &found,
                             NULL));
    assert_int_equal(found.count, matches);
    return (trawl_scanner_stats){.automaton_bytes = stats->automaton_bytes - before.automaton_bytes,
                                 .candidates = stats->candidates - before.candidates};
}

static bool is_skipped(trawl_scanner_stats work) {
    return work.automaton_bytes == 0 && work.candidates < TEXT_BYTES / 1000;
}

static void scan_until_skipped(const engine *matcher, const buffer *text, size_t call_bytes) {
    for (size_t round = 0; !is_skipped(scan(matcher, text, call_bytes, 0)); round++)
        assert_in_range(round, 0, 400);
}

/* Each text is full of the pattern with one byte spoilt, and only that byte tells them apart. */
TEST(a_scanner_learns_what_is_rare_and_learns_again_when_the_text_changes) {
    static const char PATTERN[] = "abcdefghijklmnopqrstuvwx";
    draft work = {0};
    add(&work, PATTERN);
    for (size_t call_bytes = 256; call_bytes <= TEXT_BYTES; call_bytes *= 1024) {
        engine matcher = open_engine(&work);
        const size_t first_bytes = trawl_scanner_bytes(matcher.scanner);
        size_t slow_starts = 0;
        for (size_t spoilt = 3; spoilt < 24; spoilt += 9) {
            buffer text = {0};
            buffer_repeat(&text, PATTERN, TEXT_BYTES / 24);
            for (size_t at = spoilt; at < text.size; at += 24)
                text.data[at] = '-';
            slow_starts += !is_skipped(scan(&matcher, &text, call_bytes, 0));
            scan_until_skipped(&matcher, &text, call_bytes);
            buffer_free(&text);
        }
        assert_true(slow_starts >= 2);
        assert_in_range(trawl_scanner_bytes(matcher.scanner) - first_bytes, 1, 128 << 10);
        engine_close(&matcher);
    }
    draft_free(&work);
}

/* The text has every pattern but for the part that they share: a prefix, a suffix, or a dot. */
TEST(text_without_what_all_patterns_hold_is_skipped) {
    static const char *const PARTS[][3] = {{"ID-", "", ""}, {"", "", "-ID"}, {"", ".", ""}};
    for (size_t kind = 0; kind < COUNT_OF(PARTS); kind++) {
        draft work = {0};
        char literal[64];
        for (unsigned number = 0; number < 2000; number++) {
            const unsigned head = number * 0x9e3779b1u >> number % 24, tail = number % 251;
            snprintf(literal, sizeof literal, "%s%x%s%x%s", PARTS[kind][0], head, PARTS[kind][1],
                     tail, PARTS[kind][2]);
            add(&work, literal);
            snprintf(literal, sizeof literal, "%x%x ", head, tail);
            buffer_put_text(&work.text, literal);
        }
        engine matcher = open_engine(&work);
        const trawl_scanner_stats stats = scan(&matcher, &work.text, TEXT_BYTES, 0);
        assert_int_equal(stats.candidates + stats.automaton_bytes, 0);
        engine_close(&matcher);
        draft_free(&work);
    }
}

TEST(signatures_that_end_in_zeros_skip_zeros) {
    dice chance = {.state = 1};
    draft work = {0};
    for (size_t number = 0; number < 3000; number++) {
        buffer code = {0};
        for (size_t size = 2 + roll(&chance, 12), zeros = 2 + roll(&chance, 80); size + zeros;) {
            const bool is_zero = !size || (size > 1 && one_in(&chance, 3));
            buffer_put(&code, &(uint8_t){is_zero ? 0 : (uint8_t)(1 + roll(&chance, 255))}, 1);
            size ? size-- : zeros--;
        }
        draft_add(&work, (trawl_pattern){0}, &code);
        buffer_free(&code);
    }
    for (size_t at = 0; at < TEXT_BYTES; at++)
        buffer_put(&work.text, "", 1);
    engine matcher = open_engine(&work);
    const trawl_scanner_stats stats = scan(&matcher, &work.text, TEXT_BYTES, 0);
    assert_int_equal(stats.automaton_bytes, 0);
    assert_in_range(stats.candidates, 0, TEXT_BYTES / 100);
    engine_close(&matcher);
    draft_free(&work);
}

/* No short piece of these is rare, and a lazy DFA would make a new state for nearly every byte. */
TEST(near_misses_of_long_patterns_that_share_every_piece_need_no_automaton) {
    dice chance = {.state = 2};
    draft work = {0};
    for (size_t number = 0; number < 200; number++) {
        buffer literal = {0};
        for (size_t block = 0; block < 200; block++) {
            buffer_repeat(&literal, "a", 49);
            buffer_put_text(&literal, one_in(&chance, 2) ? "a" : "b");
        }
        draft_add(&work, (trawl_pattern){0}, &literal);
        literal.data[roll(&chance, literal.size)] = 'c';
        buffer_put(&work.text, literal.data, literal.size);
        buffer_free(&literal);
    }
    engine matcher = open_engine(&work);
    assert_in_range(scan(&matcher, &work.text, work.text.size, 0).automaton_bytes, 0,
                    work.text.size / 10);
    engine_close(&matcher);
    draft_free(&work);
}

/* Its split is far from its end, so each tiny chunk makes the prefilter go back over a long run.
 */
TEST(rereading_a_run_is_paid_for) {
    draft work = {0};
    buffer literal = {0};
    buffer_put_text(&literal, "signature");
    for (size_t at = 0; at < 60000; at++)
        buffer_put(&literal, "", 1);
    draft_add(&work, (trawl_pattern){0}, &literal);
    add(&work, "the");
    engine matcher = open_engine(&work);
    trawl_stream *stream;
    assert_ok(trawl_stream_new(matcher.set, NULL, &stream, NULL));
    digest found = {0};
    for (size_t at = 0; at < 100000; at++)
        assert_ok(trawl_stream_write(stream, matcher.scanner, "", 1, digest_batch, &found, NULL));
    assert_in_range(trawl_scanner_statistics(matcher.scanner)->filter_bytes, 0, 20000);
    trawl_stream_free(stream);
    engine_close(&matcher);
    buffer_free(&literal);
    draft_free(&work);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_scanner_learns_what_is_rare_and_learns_again_when_the_text_changes),
        cmocka_unit_test(text_without_what_all_patterns_hold_is_skipped),
        cmocka_unit_test(signatures_that_end_in_zeros_skip_zeros),
        cmocka_unit_test(near_misses_of_long_patterns_that_share_every_piece_need_no_automaton),
        cmocka_unit_test(rereading_a_run_is_paid_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
