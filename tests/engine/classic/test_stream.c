/* Every classic matcher gives the engine's matches: seeded lists, options, texts and chunks. */
#include <stdlib.h>

#include "classic/stream.h"
#include "support.h"

enum {
    ROUNDS = 1500
};

/* Letters whose cases differ in length, line ends, a mark, and pieces of characters. */
static const char *const pieces[] = {"a",    "b",    "A",          "k",         "\u212a", " ",
                                     "\n",   "\r",   "\u023a",     "\u2c65",    "\u0301", "\xe2",
                                     "\x84", "\xaa", "\U00010400", "\U00010428"};
static const char *const tags[] = {"red", "green"};

typedef struct trial {
    unsigned short seed[3];
    const char *alphabet[5];
    trawl_list *list;
    trawl_scan_options options;
    byte_buffer text, expected, found;
    uint64_t settled;
} trial;

static size_t below(trial *run, size_t limit) {
    return (size_t)nrand48(run->seed) % limit;
}

static void add_pieces(trial *run, byte_buffer *out, size_t count) {
    for (; count > 0; count--)
        byte_buffer_append_string(out, run->alphabet[below(run, 5)]);
}

static void make_list(trial *run, size_t count) {
    assert_int_equal(trawl_list_new(&run->list, NULL), TRAWL_OK);
    bool has_boundaries = below(run, 2);
    for (; count > 0; count--) {
        byte_buffer literal = {0};
        add_pieces(run, &literal, 1 + below(run, 4));
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        pattern.literal = literal.data;
        pattern.literal_size = literal.size;
        pattern.case_mode = below(run, 3);
        pattern.boundary = has_boundaries ? below(run, 3) : TRAWL_BOUNDARY_NONE;
        pattern.tags = &tags[below(run, 2)];
        pattern.tag_count = below(run, 4) > 0;
        assert_int_equal(trawl_list_add(run->list, &pattern, NULL), TRAWL_OK);
        byte_buffer_free(&literal);
    }
}

static int expect(void *expected, const trawl_batch *batch) {
    for (size_t at = 0; at < batch->count; at++)
        append_match(expected, batch->matches[at]);
    return 0;
}

static void ask_engine(trial *run) {
    trawl_set *set = NULL;
    trawl_scanner *scanner = NULL;
    assert_int_equal(trawl_compile(run->list, NULL, &set, NULL), TRAWL_OK);
    assert_int_equal(trawl_scanner_new(set, &scanner, NULL), TRAWL_OK);
    assert_in_range(trawl_scan(scanner, run->text.data, run->text.size, &run->options, expect,
                               &run->expected, NULL),
                    TRAWL_OK, TRAWL_STOPPED);
    trawl_scanner_free(scanner);
    trawl_set_free(set);
}

static int keep(void *context, const trawl_match *matches, size_t count) {
    trial *run = context;
    for (size_t at = 0; at < count; at++) {
        assert_true(matches[at].start >= run->settled);
        append_match(&run->found, matches[at]);
    }
    return 0;
}

static bool agrees_in_chunks(trial *run, classic_stream *stream, size_t longest_chunk) {
    classic_stream_reset(stream);
    run->found.size = run->settled = 0;
    for (size_t at = 0, size; at < run->text.size; at += size) {
        size = below(run, longest_chunk + 1);
        size = size < run->text.size - at ? size : run->text.size - at;
        assert_true(classic_stream_write(stream, run->text.data + at, size));
        assert_in_range(classic_stream_settled(stream), run->settled, at + size);
        run->settled = classic_stream_settled(stream);
    }
    assert_true(classic_stream_end(stream));
    return same_bytes(&run->found, &run->expected);
}

/* Returns whether anything matched. */
static bool run_round(unsigned short round) {
    trial run = {.seed = {round, round, round}, .options = TRAWL_SCAN_OPTIONS_INIT};
    for (size_t at = 0; at < 5; at++)
        run.alphabet[at] = pieces[below(&run, sizeof pieces / sizeof *pieces)];
    size_t count = round % 2 ? 1 : below(&run, 12);
    make_list(&run, count);
    add_pieces(&run, &run.text, round % 25 ? 1 + below(&run, 200) : 4000);
    run.options.mode = below(&run, 3);
    run.options.tags = tags;
    run.options.tag_count = below(&run, 4) ? 0 : 1 + below(&run, 2);
    run.options.max_matches = below(&run, 8) ? 0 : 1 + below(&run, 4);
    ask_engine(&run);
    for (classic_algorithm algorithm = count > 1 ? CLASSIC_AC_FAIL : CLASSIC_NAIVE;
         algorithm < CLASSIC_ALGORITHMS; algorithm++) {
        trawl_error error;
        classic_set *set = classic_set_new(run.list, algorithm, &error);
        assert_non_null(set);
        classic_stream *stream = classic_stream_new(set, &run.options, keep, &run);
        if (!agrees_in_chunks(&run, stream, 8) || !agrees_in_chunks(&run, stream, 20000))
            fail_msg("%s differs in round %d", classic_algorithm_name(algorithm), round);
        classic_stream_free(stream);
        classic_set_free(set);
    }
    bool matched = run.expected.size > 0;
    trawl_list_free(run.list);
    byte_buffer_free(&run.text);
    byte_buffer_free(&run.expected);
    byte_buffer_free(&run.found);
    return matched;
}

static void random_scans_agree_with_the_engine(void **state) {
    (void)state;
    int matched = 0;
    for (int round = 0; round < ROUNDS; round++)
        matched += run_round((unsigned short)round);
    assert_true(matched > ROUNDS / 2);
}

/* Or `tail -f` would show each line's matches only when the next line came. */
static void a_line_feed_settles_its_line(void **state) {
    (void)state;
    trial run = {.options = TRAWL_SCAN_OPTIONS_INIT};
    run.options.mode = TRAWL_MODE_LONGEST;
    trawl_pattern pattern = {.struct_size = sizeof pattern,
                             .literal = "cat",
                             .literal_size = 3,
                             .case_mode = TRAWL_CASE_UNICODE,
                             .boundary = TRAWL_BOUNDARY_WORD};
    trawl_error error;
    assert_int_equal(trawl_list_new(&run.list, &error), TRAWL_OK);
    assert_int_equal(trawl_list_add(run.list, &pattern, &error), TRAWL_OK);
    classic_set *set = classic_set_new(run.list, CLASSIC_AC_OPT, &error);
    classic_stream *stream = classic_stream_new(set, &run.options, keep, &run);
    assert_true(classic_stream_write(stream, "a Cat\n", 6));
    append_match(&run.expected, (trawl_match){2, 5, 0});
    assert_true(same_bytes(&run.found, &run.expected));
    classic_stream_free(stream);
    classic_set_free(set);
    trawl_list_free(run.list);
    byte_buffer_free(&run.expected);
    byte_buffer_free(&run.found);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_scans_agree_with_the_engine),
                                       cmocka_unit_test(a_line_feed_settles_its_line)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
