/* What the library says about its memory, against what it takes from the allocator. */
#include "heap.h"
#include "support/configurations.h"
#include "support/everything.h"
#include "support/invent.h"
#include "support/testing.h"

enum {
    KIB = 1024,
    MIB = 1024 * KIB,
    HUGE_PAGE = 2 * MIB,
    LIST_ROW_BYTES = 18 /* a list counts an end mark in the columns that have none, too */
};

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

static void assert_sizes_are_known(const problem *task, trawl_compile_options options,
                                   trawl_scan_options scan) {
    options.struct_size = sizeof options;
    scan.struct_size = sizeof scan;
    trawl_list *list = make_list(task);
    engine matcher;
    size_t before = heap.live_bytes;
    assert_ok(trawl_compile(list, &options, &matcher.set, NULL));
    size_t taken = heap.live_bytes - before;
    assert_in_range(trawl_set_describe(matcher.set)->bytes, taken, taken + LIST_ROW_BYTES);
    before = heap.live_bytes;
    assert_ok(trawl_scanner_new(matcher.set, &matcher.scanner, NULL));
    assert_ok(trawl_scan(matcher.scanner, task->text.data, task->text.size, &scan, digest_batch,
                         &(digest){0}, NULL));
    assert_int_equal(trawl_scanner_bytes(matcher.scanner), heap.live_bytes - before);
    engine_close(&matcher);
    trawl_list_free(list);
}

TEST(sets_and_scanners_know_their_sizes) {
    assert_sizes_are_known(&everything, (trawl_compile_options){0},
                           (trawl_scan_options){.decode = ALL_DECODERS});
    for (size_t round = 0; round < scaled_rounds(135); round++) {
        dice chance = {.state = first_seed() + round};
        draft work = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&work);
        trawl_scan_options scan = {.mode = (trawl_mode)(round % 3)};
        scan.unit = (trawl_unit)roll(&chance, 3);
        if (one_in(&chance, 3))
            invent_tags(&chance, &scan.tags, &scan.tag_count);
        assert_sizes_are_known(&task, configuration(round * 7 % configuration_count()), scan);
        draft_free(&work);
    }
}

TEST(sizes_count_the_huge_pages_of_large_tables) {
    draft work = random_words(110000, 20, 2000);
    problem task = draft_problem(&work);
    for (trawl_strategy strategy = TRAWL_STRATEGY_GRAMS; strategy <= TRAWL_STRATEGY_AUTOMATON;
         strategy++)
        assert_sizes_are_known(&task, (trawl_compile_options){.strategy = strategy},
                               (trawl_scan_options){0});
    draft_free(&work);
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

/* The budget is checked between pieces of text, so these are short. */
static size_t largest_memo(const problem *task, size_t budget) {
    engine matcher = engine_open(task, (trawl_compile_options){.strategy = TRAWL_STRATEGY_AUTOMATON,
                                                               .automaton = TRAWL_AUTOMATON_MEMO,
                                                               .memo_budget = budget});
    size_t fresh = trawl_scanner_bytes(matcher.scanner), most = 0;
    for (size_t at = 0; at + KIB <= task->text.size; at += KIB) {
        scan_all(matcher.scanner, (view){(const uint8_t *)task->text.data + at, KIB},
                 TRAWL_MODE_ALL);
        size_t bytes = trawl_scanner_bytes(matcher.scanner) - fresh;
        most = bytes > most ? bytes : most;
    }
    engine_close(&matcher);
    return most;
}

TEST(a_memo_fills_its_budget_and_keeps_to_it) {
    draft work = random_words(10000, 20, 10000);
    problem task = draft_problem(&work);
    for (size_t budget = MIB; budget <= 16 * MIB; budget += budget / 2)
        assert_in_range(largest_memo(&task, budget), budget,
                        budget + budget / 4 + (budget > HUGE_PAGE ? HUGE_PAGE : 0));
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
        cmocka_unit_test(sizes_count_the_huge_pages_of_large_tables),
        cmocka_unit_test(a_memo_fills_its_budget_and_keeps_to_it),
        cmocka_unit_test(scans_and_rewrites_do_not_grow_with_the_input),
        cmocka_unit_test(a_stream_does_not_grow_with_its_chunks),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
