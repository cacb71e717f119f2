/* Long runs of the bytes that begin something: a gap, an escape, an address, a value of JSON. A
 * stream must keep up with them in bounded memory, and so cannot be going back over them. */
#include "heap.h"
#include "support/cuts.h"
#include "support/everything.h"
#include "support/testing.h"

#include <string.h>

enum {
    FLOOD_BYTES = 300000,
    CHUNK_BYTES = 1000,
    MAX_LAG_BYTES = 100000, /* JSON holds back the most, a little over 64 KiB */
    MAX_STREAM_BYTES = 8 << 20,
    MAX_READINGS = 200 /* of each byte: 8 decodings, by 6 passes, which read some text again */
};

static const char *const floods[] = {
    "\u0301", "\u200b", " ",  "\r\n",    " \u0301", "\u00a0", "\ufdfa", ".",       "1",
    "0",      "1.",     "1:", ":",       "a.",      "\\",     "\\u",    "\\ud83d", "&",
    "&#1",    "&amp;",  "%",  "%25",     "+",       "\033",   "\033[",  "\033[m",  "\033]",
    "[",      "[\n",    "\"", "{\"a\":", "[1,",     "\xe2",   "]\n["};

static buffer flood_of(const char *head, const char *unit, size_t size) {
    buffer text = {0};
    buffer_put_text(&text, head);
    buffer_repeat(&text, unit, size / strlen(unit));
    buffer_put_text(&text, "\nZoe Ash");
    return text;
}

static uint64_t work_of(const engine *matcher) {
    const trawl_scanner_stats *stats = trawl_scanner_statistics(matcher->scanner);
    return stats->filter_bytes + stats->automaton_bytes + stats->selection_steps;
}

static void stream_flood(const engine *matcher, const buffer *text, uint64_t decode,
                         const char *unit) {
    const trawl_scan_options options = {sizeof options, .mode = TRAWL_MODE_LONGEST,
                                        .decode = decode};
    trawl_stream *stream;
    digest found = {0};
    uint64_t lag = 0, work = work_of(matcher);
    assert_ok(trawl_stream_new(matcher->set, &options, &stream, NULL));
    for (size_t at = 0; at < text->size; at += CHUNK_BYTES) {
        lag = at - smaller(trawl_stream_settled(stream), at - lag);
        assert_ok(trawl_stream_write(stream, matcher->scanner, text->data + at,
                                     smaller(CHUNK_BYTES, text->size - at), digest_batch, &found,
                                     NULL));
    }
    assert_ok(trawl_stream_end(stream, matcher->scanner, digest_batch, &found, NULL));
    size_t memory = heap.live_bytes;
    trawl_stream_free(stream);
    memory -= heap.live_bytes;
    work = work_of(matcher) - work;
    if (!found.count || lag > MAX_LAG_BYTES || memory > MAX_STREAM_BYTES ||
        work > MAX_READINGS * text->size) {
        print_quoted(unit, strlen(unit));
        fail_msg(", decode %d: %zu matches, %zu bytes behind, %zu of memory, %zu steps",
                 (int)decode, (size_t)found.count, (size_t)lag, memory, (size_t)work);
    }
}

TEST(a_stream_keeps_up_with_each_flood) {
    engine matcher = engine_open(&everything, (trawl_compile_options){0});
    for (size_t at = 0; at < COUNT_OF(floods); at += 100 / smaller(scaled_rounds(100), 100)) {
        buffer text = flood_of("Zoe", floods[at], FLOOD_BYTES);
        stream_flood(&matcher, &text, 0, floods[at]);
        stream_flood(&matcher, &text, ALL_DECODERS, floods[at]);
        buffer_free(&text);
        text = flood_of("", floods[at], FLOOD_BYTES);
        stream_flood(&matcher, &text, TRAWL_DECODE_JSON, floods[at]);
        buffer_free(&text);
    }
    engine_close(&matcher);
}

/* These are longer than every limit on a run. */
TEST(a_flood_has_the_same_matches_wherever_it_is_cut) {
    engine matcher = engine_open(&everything, (trawl_compile_options){0});
    dice chance = {.state = first_seed()};
    buffer answer = {0};
    for (size_t at = 0; at < COUNT_OF(floods); at++) {
        buffer text = flood_of("Zoe", floods[at], 9000);
        const cutting job = {matcher.set, matcher.scanner, {text.data, text.size}, 2, &chance};
        assert_true(answer_at_every_cut(&job, (request){.scan.decode = ALL_DECODERS}, &answer));
        assert_true(answer.size > 0);
        buffer_free(&text);
    }
    buffer_free(&answer);
    engine_close(&matcher);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stream_keeps_up_with_each_flood),
        cmocka_unit_test(a_flood_has_the_same_matches_wherever_it_is_cut),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
