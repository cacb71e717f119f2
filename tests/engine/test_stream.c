/* The life of a stream. Every streamed trial checks chunking, promptness and settled offsets too.
 */
#include "support/configurations.h"
#include "support/invent.h"
#include "support/testing.h"

#include <string.h>

typedef struct session {
    engine matcher;
    trawl_stream *stream;
} session;

static session session_open(engine matcher, trawl_scan_options options) {
    options.struct_size = sizeof options;
    session run = {.matcher = matcher};
    assert_ok(trawl_stream_new(matcher.set, &options, &run.stream, NULL));
    return run;
}

static void session_close(session *run) {
    trawl_stream_free(run->stream);
    engine_close(&run->matcher);
}

/* A NULL chunk ends the input. */
static void expect(const session *run, const char *chunk, trawl_status status,
                   const char *matches) {
    transcript found = {0};
    trawl_scanner *scanner = run->matcher.scanner;
    assert_int_equal(chunk ? trawl_stream_write(run->stream, scanner, chunk, strlen(chunk),
                                                transcribe, &found, NULL)
                           : trawl_stream_end(run->stream, scanner, transcribe, &found, NULL),
                     status);
    assert_string_equal(found.text, matches);
}

TEST(a_match_comes_with_its_last_byte) {
    session run =
        session_open(ENGINE(EXACT("net"), FOLDED("É"), EXACT("network")), (trawl_scan_options){0});
    expect(&run, "ne", TRAWL_OK, "");
    expect(&run, "t", TRAWL_OK, "0:0-3");
    expect(&run, "\xc3", TRAWL_OK, "");
    expect(&run, "\xa9", TRAWL_OK, "1:3-5");
    expect(&run, NULL, TRAWL_OK, "");
    session_close(&run);
}

TEST(a_boundary_waits_for_the_next_character) {
    session run = session_open(ENGINE(WORD("net"), LINE("net")), (trawl_scan_options){0});
    expect(&run, "net", TRAWL_OK, "");
    expect(&run, "\r\n", TRAWL_OK, "0:0-3 1:0-3");
    expect(&run, "net\xc3", TRAWL_OK, "");
    expect(&run, "\xa9 net\xe2\x80", TRAWL_OK, "");
    expect(&run, "\xa6net", TRAWL_OK, "0:11-14");
    expect(&run, NULL, TRAWL_OK, "0:17-20");
    session_close(&run);
}

TEST(half_a_character_shows_that_a_cr_ends_no_line) {
    const engine matchers[] = {ENGINE(EXACT("net"), LINE("net")),
                               ENGINE(FOLDED("nét"), KIND("nét", UNICODE, LINE))};
    for (size_t at = 0; at < COUNT_OF(matchers); at++) {
        session run = session_open(matchers[at], (trawl_scan_options){0});
        expect(&run, at ? "nÉt\r\xc3" : "net\r\xc3", TRAWL_OK, at ? "0:0-4" : "0:0-3");
        expect(&run, "\xa9", TRAWL_OK, "");
        expect(&run, NULL, TRAWL_OK, "");
        session_close(&run);
    }
}

TEST(the_end_of_a_line_settles_the_leftmost_modes) {
    session run = session_open(ENGINE(EXACT("net"), EXACT("network of some length")),
                               (trawl_scan_options){.mode = TRAWL_MODE_LONGEST});
    expect(&run, "a net", TRAWL_OK, "");
    assert_in_range(trawl_stream_settled(run.stream), 0, 2);
    expect(&run, "\n", TRAWL_OK, "0:2-5");
    assert_int_equal(trawl_stream_settled(run.stream), 6);
    session_close(&run);
}

/* So `tail -f` shows each line as it comes. */
TEST(the_end_of_a_line_settles_every_kind_of_match) {
    const problem task = {PATTERNS(KIND("Zoë Ash", LOOSE, WORD), KIND("reef.test", EXACT, DOMAIN),
                                   KIND("192.0.2.0/24", EXACT, ADDRESS),
                                   KIND("::/0", EXACT, ADDRESS),
                                   PATTERN("zoe ashton", .exception = 1)),
                          VIEW("{\"a\":\"::1 192.0.2.1 reef.test zoe ash\"}\n")};
    engine matcher = engine_open(&task, (trawl_compile_options){0});
    for (uint64_t decode = 0; decode < 16; decode++) {
        const trawl_scan_options options = {sizeof options, .mode = (trawl_mode)(decode % 3),
                                            .decode = decode};
        trawl_stream *stream;
        assert_ok(trawl_stream_new(matcher.set, &options, &stream, NULL));
        digest found = {0};
        for (size_t lines = 1; lines <= 3; lines++) {
            assert_ok(trawl_stream_write(stream, matcher.scanner, task.text.data, task.text.size,
                                         digest_batch, &found, NULL));
            assert_int_equal(found.count, 4 * lines);
            assert_int_equal(trawl_stream_settled(stream), lines * task.text.size);
        }
        trawl_stream_free(stream);
    }
    engine_close(&matcher);
}

TEST(a_reset_forgets_the_input_and_keeps_the_options) {
    session run = session_open(
        ENGINE(WORD("ab"), EXACT("abc"), FOLDED("é")),
        (trawl_scan_options){.mode = TRAWL_MODE_LONGEST, .unit = TRAWL_UNIT_CODE_POINTS});
    const char *const unfinished[] = {"ü ab", "ü a", "ü x", "ü \xc3"};
    for (size_t at = 0; at < COUNT_OF(unfinished); at++) {
        expect(&run, unfinished[at], TRAWL_OK, "");
        trawl_stream_reset(run.stream);
        assert_int_equal(trawl_stream_settled(run.stream), 0);
        expect(&run, at == 2 ? "ab é\n" : "c\xa9 é\n", TRAWL_OK, at == 2 ? "0:0-2 2:3-4" : "2:3-4");
        trawl_stream_reset(run.stream);
    }
    session_close(&run);
}

TEST(an_ended_stream_takes_no_more_until_a_reset) {
    session run = session_open(ENGINE(EXACT("a")), (trawl_scan_options){0});
    expect(&run, NULL, TRAWL_OK, "");
    expect(&run, "a", TRAWL_ERROR_ARGUMENT, "");
    trawl_stream_reset(run.stream);
    expect(&run, "a", TRAWL_OK, "0:0-1");
    session_close(&run);
}

static int stop(__attribute__((unused)) void *context,
                __attribute__((unused)) const trawl_batch *batch) {
    return 1;
}

TEST(a_stopped_stream_stays_stopped_until_a_reset) {
    session run = session_open(ENGINE(EXACT("a")), (trawl_scan_options){.max_matches = 2});
    expect(&run, "a", TRAWL_OK, "0:0-1");
    expect(&run, "aa", TRAWL_STOPPED, "0:1-2");
    expect(&run, "a", TRAWL_STOPPED, "");
    expect(&run, NULL, TRAWL_STOPPED, "");
    trawl_stream_reset(run.stream);
    assert_int_equal(trawl_stream_write(run.stream, run.matcher.scanner, "a", 1, stop, NULL, NULL),
                     TRAWL_STOPPED);
    expect(&run, "a", TRAWL_STOPPED, "");
    trawl_stream_reset(run.stream);
    expect(&run, "aaa", TRAWL_STOPPED, "0:0-1 0:1-2");
    session_close(&run);
}

TEST(the_tags_are_copied) {
    char tag[] = "x";
    session run = session_open(ENGINE(PATTERN("a", TAGS("x")), PATTERN("a", TAGS("y"))),
                               (trawl_scan_options){TAGS(tag)});
    tag[0] = 'y';
    trawl_stream_reset(run.stream);
    expect(&run, "a", TRAWL_OK, "0:0-1");
    session_close(&run);
}

TEST(bad_arguments_are_refused) {
    session run = session_open(ENGINE(EXACT("a")), (trawl_scan_options){0});
    engine other = ENGINE(EXACT("a"));
    trawl_scanner *scanner = run.matcher.scanner;
    const struct {
        trawl_stream *stream;
        trawl_scanner *scanner;
        trawl_on_batch on_batch;
        const char *words;
    } rows[] = {{NULL, scanner, stop, "stream"},
                {run.stream, NULL, stop, "scanner"},
                {run.stream, other.scanner, stop, "set"},
                {run.stream, scanner, NULL, "on_batch"}};
    for (size_t at = 0; at < COUNT_OF(rows); at++) {
        assert_refused(trawl_stream_write(rows[at].stream, rows[at].scanner, "a", 1,
                                          rows[at].on_batch, NULL, &error),
                       TRAWL_ERROR_ARGUMENT, rows[at].words);
        trawl_stream_reset(run.stream);
        assert_refused(
            trawl_stream_end(rows[at].stream, rows[at].scanner, rows[at].on_batch, NULL, &error),
            TRAWL_ERROR_ARGUMENT, rows[at].words);
        trawl_stream_reset(run.stream);
    }
    assert_ok(trawl_stream_write(run.stream, scanner, NULL, 0, stop, NULL, NULL));
    assert_refused(trawl_stream_write(run.stream, scanner, NULL, 1, stop, NULL, &error),
                   TRAWL_ERROR_ARGUMENT, "data");
    trawl_stream *stream;
    assert_refused(trawl_stream_new(NULL, NULL, &stream, &error), TRAWL_ERROR_ARGUMENT, "set");
    assert_refused(trawl_stream_new(other.set, NULL, NULL, &error), TRAWL_ERROR_ARGUMENT, "stream");
    engine_close(&other);
    session_close(&run);
}

typedef struct lane {
    trawl_scan_options options;
    trawl_stream *stream;
    size_t fed;
    digest found;
} lane;

/* Each stream is somewhere else in the text, and one-shot scans come between their chunks. */
static void interleave(trial *test, dice *chance) {
    const uint8_t *text = test->source.text.data;
    size_t size = test->source.text.size;
    trawl_scanner *scanner = test->scanners[0];
    lane lanes[6] = {0};
    for (size_t at = 0; at < COUNT_OF(lanes); at++) {
        trawl_scan_options *options = &lanes[at].options;
        *options = (trawl_scan_options){sizeof *options, .mode = (trawl_mode)(at % 3)};
        if (at >= 4)
            invent_tags(chance, &options->tags, &options->tag_count);
        assert_ok(trawl_stream_new(test->set, options, &lanes[at].stream, NULL));
    }
    for (size_t open = COUNT_OF(lanes); open;) {
        lane *next = &lanes[roll(chance, open)];
        size_t chunk = smaller(roll(chance, 1u << roll(chance, 11)), size - next->fed);
        assert_ok(trawl_stream_write(next->stream, scanner, text + next->fed, chunk, digest_batch,
                                     &next->found, NULL));
        next->fed += chunk;
        assert_in_range(trawl_scan(scanner, text, chunk, &lanes[0].options, stop, NULL, NULL),
                        TRAWL_OK, TRAWL_STOPPED);
        if (next->fed == size) {
            assert_ok(trawl_stream_end(next->stream, scanner, digest_batch, &next->found, NULL));
            digest expected = expected_digest(&test->truth, &next->options);
            assert_trial(test, same_digests(next->found, expected) ||
                                   trial_fail(test, "an interleaved stream differs"));
            trawl_stream_free(next->stream);
            *next = lanes[--open];
        }
    }
}

TEST(one_scanner_serves_many_streams) {
    for (size_t round = 0; round < scaled_rounds(200); round++) {
        dice chance = {.state = first_seed() + round};
        draft work = invent_problem(&chance, medium_shape(&chance));
        problem task = draft_problem(&work);
        trial test;
        if (trial_open(&test, &task, 50000)) {
            assert_trial(&test,
                         trial_compile(&test, configuration(roll(&chance, configuration_count()))));
            interleave(&test, &chance);
            trial_close(&test);
        }
        draft_free(&work);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_match_comes_with_its_last_byte),
        cmocka_unit_test(a_boundary_waits_for_the_next_character),
        cmocka_unit_test(half_a_character_shows_that_a_cr_ends_no_line),
        cmocka_unit_test(the_end_of_a_line_settles_the_leftmost_modes),
        cmocka_unit_test(the_end_of_a_line_settles_every_kind_of_match),
        cmocka_unit_test(a_reset_forgets_the_input_and_keeps_the_options),
        cmocka_unit_test(an_ended_stream_takes_no_more_until_a_reset),
        cmocka_unit_test(a_stopped_stream_stays_stopped_until_a_reset),
        cmocka_unit_test(the_tags_are_copied),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(one_scanner_serves_many_streams),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
