/* What the library says about its memory, against what it takes from the allocator. */
#include "heap.h"
#include "support/configurations.h"
#include "support/invent.h"
#include "support/testing.h"

enum {
    KIB = 1024,
    MIB = 1024 * KIB
};

/* The allocator rounds sizes up, large ones to whole pages. An array that grows by doubling may
 * leave its untouched half uncounted. */
static void assert_about(size_t reported, size_t taken) {
    size_t slack = 4 * KIB + taken / 16;
    assert_in_range(reported + slack, taken / 2, taken + 2 * slack);
}

static size_t start_measuring(void) {
    return heap.peak_bytes = heap.live_bytes;
}

static draft random_words(size_t count, size_t length, size_t text_words) {
    dice chance = {0};
    draft work = {0};
    buffer word = {0};
    for (size_t index = 0; index < count; index++) {
        for (word.size = 0; word.size < length;)
            buffer_put(&word, &(char){(char)('a' + roll(&chance, 26))}, 1);
        draft_add(&work, (trawl_pattern){0}, &word);
        if (index < text_words)
            buffer_put(&work.text, word.data, word.size);
    }
    buffer_free(&word);
    return work;
}

static void scan_all(trawl_scanner *scanner, view text, trawl_mode mode) {
    trawl_scan_options options = {sizeof options, .mode = mode};
    assert_ok(
        trawl_scan(scanner, text.data, text.size, &options, digest_batch, &(digest){0}, NULL));
}

TEST(sets_and_scanners_know_their_sizes) {
    for (size_t round = 0; round < scaled_rounds(135); round++) {
        dice chance = {.state = first_seed() + round};
        draft work = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&work);
        trawl_list *list = make_list(&task);
        trawl_compile_options options = configuration(round * 7 % configuration_count());
        engine matcher;
        size_t before = heap.live_bytes;
        assert_ok(trawl_compile(list, &options, &matcher.set, NULL));
        assert_about(trawl_set_describe(matcher.set)->bytes, heap.live_bytes - before);
        before = heap.live_bytes;
        assert_ok(trawl_scanner_new(matcher.set, &matcher.scanner, NULL));
        scan_all(matcher.scanner, task.text, (trawl_mode)(round % 3));
        assert_about(trawl_scanner_bytes(matcher.scanner), heap.live_bytes - before);
        engine_close(&matcher);
        trawl_list_free(list);
        draft_free(&work);
    }
}

TEST(a_plain_list_costs_its_bytes_and_offsets) {
    const size_t count = 1 << 16;
    draft work = random_words(count, 12, 0);
    problem task = draft_problem(&work);
    size_t before = heap.live_bytes;
    trawl_list *list = make_list(&task);
    assert_in_range(heap.live_bytes - before, count * 12, count * (2 * 12 + 4) + 16 * KIB);
    trawl_list_free(list);
    draft_free(&work);
}

TEST(a_memo_keeps_to_its_budget) {
    draft work = random_words(10000, 20, 10000);
    problem task = draft_problem(&work);
    size_t bytes[2];
    for (size_t at = 0; at < COUNT_OF(bytes); at++) {
        engine matcher =
            engine_open(&task, (trawl_compile_options){.strategy = TRAWL_STRATEGY_AUTOMATON,
                                                       .automaton = TRAWL_AUTOMATON_MEMO,
                                                       .memo_budget = at ? 0 : MIB});
        scan_all(matcher.scanner, task.text, TRAWL_MODE_ALL);
        bytes[at] = trawl_scanner_bytes(matcher.scanner);
        engine_close(&matcher);
    }
    assert_in_range(bytes[0], 0, 3 * MIB);
    assert_in_range(bytes[1], 3 * MIB, 66 * MIB);
    draft_free(&work);
}

static engine dense_matcher(buffer *text) {
    buffer_repeat(text, "aaaa ab é ", smaller(scaled_rounds(300000), 300000) + 60000);
    return ENGINE(EXACT("a"), WORD("ab"), FOLDED("É"), EXACT("aaaa ab é aaaa!"));
}

/* After a warm-up on its beginning, the rest of a long input must need no more. */
TEST(scans_and_rewrites_do_not_grow_with_the_input) {
    buffer text = {0};
    engine matcher = dense_matcher(&text);
    for (int kind = 0; kind < 3; kind++) {
        trawl_rewrite_options options = {sizeof options, .action = (trawl_action)kind};
        size_t before = 0;
        for (int whole = 0; whole < 2; whole++) {
            view part = {text.data, whole ? text.size : 256 * KIB};
            before = start_measuring();
            scan_all(matcher.scanner, part, (trawl_mode)kind);
            assert_ok(trawl_rewrite(matcher.scanner, part.data, part.size, &options, digest_output,
                                    &(digest){0}, NULL, NULL));
        }
        assert_in_range(heap.peak_bytes - before, 0, MIB);
    }
    engine_close(&matcher);
    buffer_free(&text);
}

static void assert_stream_keeps(const engine *matcher, const buffer *text, size_t most) {
    for (trawl_mode mode = TRAWL_MODE_ALL; mode <= TRAWL_MODE_FIRST; mode++) {
        trawl_scan_options options = {sizeof options, .mode = mode};
        trawl_stream *stream;
        assert_ok(trawl_stream_new(matcher->set, &options, &stream, NULL));
        assert_ok(trawl_stream_write(stream, matcher->scanner, text->data, text->size, digest_batch,
                                     &(digest){0}, NULL));
        size_t with_stream = heap.live_bytes;
        trawl_stream_free(stream);
        assert_in_range(with_stream - heap.live_bytes, 1, most);
    }
}

TEST(a_stream_does_not_grow_with_its_chunks) {
    buffer text = {0};
    engine dense = dense_matcher(&text);
    engine quiet = ENGINE(EXACT("herring"), WORD("mackerel"));
    assert_stream_keeps(&dense, &text, MIB / 2);
    assert_stream_keeps(&quiet, &text, 4 * KIB);
    engine_close(&dense);
    engine_close(&quiet);
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sets_and_scanners_know_their_sizes),
        cmocka_unit_test(a_plain_list_costs_its_bytes_and_offsets),
        cmocka_unit_test(a_memo_keeps_to_its_budget),
        cmocka_unit_test(scans_and_rewrites_do_not_grow_with_the_input),
        cmocka_unit_test(a_stream_does_not_grow_with_its_chunks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
