/* Checks a scan as it goes: each match, its text and its span, and each promise of a stream. */
#include "support/trial.h"
#include "support/unicode.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MATCH_FORMAT "%" PRIu32 ":%" PRIu64 "-%" PRIu64
#define MATCH_FIELDS(match) (match)->pattern, (match)->start, (match)->end

enum {
    LOOKAHEAD_BYTES = 4 /* one character, or a CRLF */
};

typedef struct observer {
    trial *test;
    const trawl_scan_options *options;
    match_list expected;
    size_t delivered;
    uint64_t settled;

    size_t longest;
    bool has_unicode_case;
    bool looks_ahead; /* some match depends on the character after it */
    bool in_patterns[UINT8_MAX + 1];
    size_t read, after_stranger; /* the offset after the last byte read that is in no pattern */
} observer;

static bool check_match(observer *watch, const trawl_batch *batch, size_t at) {
    trial *test = watch->test;
    const trawl_match *match = &batch->matches[at];
    if (watch->delivered == watch->expected.count)
        return trial_fail(test, "extra match " MATCH_FORMAT, MATCH_FIELDS(match));
    const trawl_match *expected = &watch->expected.items[watch->delivered++];
    if (match->pattern != expected->pattern || match->start != expected->start ||
        match->end != expected->end)
        return trial_fail(test, "match %zu is " MATCH_FORMAT ", not " MATCH_FORMAT,
                          watch->delivered - 1, MATCH_FIELDS(match), MATCH_FIELDS(expected));
    if (match->start < watch->settled)
        return trial_fail(test, MATCH_FORMAT " starts before the settled offset %" PRIu64,
                          MATCH_FIELDS(match), watch->settled);
    if (match->end - match->start > watch->longest)
        return trial_fail(test, MATCH_FORMAT " is longer than max_match_bytes, %zu",
                          MATCH_FIELDS(match), watch->longest);
    const uint8_t *text = test->source.text.data;
    if (match->start < batch->text_offset ||
        memcmp(batch->text + (match->start - batch->text_offset), text + match->start,
               match->end - match->start) != 0)
        return trial_fail(test, "the batch lacks the text of " MATCH_FORMAT, MATCH_FIELDS(match));
    if (!batch->spans)
        return true;
    trawl_span span = batch->spans[at];
    uint64_t start = reference_offset(&test->truth, watch->options->unit, match->start);
    uint64_t end = reference_offset(&test->truth, watch->options->unit, match->end);
    return (span.start == start && span.end == end) ||
           trial_fail(
               test, MATCH_FORMAT " has the span %" PRIu64 "-%" PRIu64 ", not %" PRIu64 "-%" PRIu64,
               MATCH_FIELDS(match), span.start, span.end, start, end);
}

static int check_batch(void *context, const trawl_batch *batch) {
    observer *watch = context;
    if (!batch->count || !batch->spans != (watch->options->unit == TRAWL_UNIT_BYTES))
        return !trial_fail(watch->test, "a batch is empty, or has spans for the wrong unit");
    for (size_t at = 0; at < batch->count; at++)
        if (!check_match(watch, batch, at))
            return 1;
    return 0;
}

static bool has_invalid_bytes(const uint8_t *bytes, size_t size) {
    for (size_t at = 0; at < size;) {
        character next = read_character(bytes + at, size - at);
        if (next.code >= CODE_SPACE)
            return true;
        at += next.size;
    }
    return false;
}

static void study_patterns(observer *watch) {
    const problem *task = &watch->test->truth.task;
    for (size_t index = 0; index < task->count; index++) {
        const trawl_pattern *pattern = &task->patterns[index];
        watch->looks_ahead |= pattern->boundary != TRAWL_BOUNDARY_NONE;
        if (pattern->case_mode == TRAWL_CASE_UNICODE) {
            watch->has_unicode_case = true;
            watch->looks_ahead |= has_invalid_bytes(pattern->literal, pattern->literal_size);
        }
        for (size_t at = 0; at < pattern->literal_size; at++)
            watch->in_patterns[((const uint8_t *)pattern->literal)[at]] = true;
    }
}

/* How much of the text so far can be judged without seeing more. */
static size_t clear_bytes(const observer *watch) {
    const uint8_t *text = watch->test->source.text.data;
    size_t fed = watch->test->source.fed;
    if (watch->looks_ahead && fed && text[fed - 1] == '\r')
        return fed - 1;
    if (!watch->looks_ahead && !watch->has_unicode_case && !watch->options->unit)
        return fed;
    for (size_t back = 1; back <= smaller(3, fed) && text[fed - back] >= 0x80; back++) {
        uint8_t lead = text[fed - back];
        if (lead >= 0xc0)
            return back < 2u + (lead >= 0xe0) + (lead >= 0xf0) ? fed - back : fed;
    }
    return fed;
}

static bool is_due(observer *watch, const trawl_match *match) {
    size_t clear = clear_bytes(watch);
    size_t next_character = watch->looks_ahead || watch->options->unit;
    if (watch->options->mode == TRAWL_MODE_ALL)
        return match->end + next_character <= clear;
    size_t readable = clear - (clear && next_character && clear < watch->test->source.fed);
    /* Bytes from 'A' up may stand for others in a pattern that ignores case. */
    for (const uint8_t *text = watch->test->source.text.data; watch->read < readable; watch->read++)
        if (text[watch->read] < 'A' && !watch->in_patterns[text[watch->read]])
            watch->after_stranger = watch->read + 1;
    return match->start + watch->longest + next_character <= clear ||
           match->start < watch->after_stranger;
}

static bool check_progress(observer *watch, const trawl_stream *stream) {
    size_t fed = watch->test->source.fed;
    uint64_t settled = trawl_stream_settled(stream);
    if (settled < watch->settled || settled > fed ||
        settled + watch->longest + LOOKAHEAD_BYTES < fed)
        return trial_fail(watch->test, "after %zu bytes, settled went from %" PRIu64 " to %" PRIu64,
                          fed, watch->settled, settled);
    watch->settled = settled;
    const trawl_match *next = &watch->expected.items[watch->delivered];
    if (watch->delivered < watch->expected.count && is_due(watch, next))
        return trial_fail(watch->test, MATCH_FORMAT " is still held back after %zu bytes",
                          MATCH_FIELDS(next), fed);
    return true;
}

static trawl_status run_stream(observer *watch, trawl_error *error) {
    trial *test = watch->test;
    feeder *source = &test->source;
    study_patterns(watch);
    trawl_stream *stream;
    trawl_status status = trawl_stream_new(test->set, watch->options, &stream, error);
    while (status == TRAWL_OK && feeder_next(source)) {
        status = trawl_stream_write(stream, trial_scanner(test), source->chunk, source->chunk_size,
                                    check_batch, watch, error);
        if (status == TRAWL_OK && !check_progress(watch, stream))
            status = TRAWL_STOPPED;
    }
    if (status == TRAWL_OK)
        status = trawl_stream_end(stream, test->scanners[0], check_batch, watch, error);
    trawl_stream_free(stream);
    return status;
}

bool trial_scan(trial *test, trawl_scan_options options, feeding plan) {
    options.struct_size = sizeof options;
    snprintf(test->activity, sizeof test->activity,
             "mode %d, unit %d, max_matches %" PRIu64 ", %zu tags%s%s", options.mode, options.unit,
             options.max_matches, options.tag_count, options.tag_count ? " from " : "",
             options.tag_count ? options.tags[0] : "");
    observer watch = {.test = test,
                      .options = &options,
                      .expected = reference_scan(&test->truth, &options),
                      .longest = trawl_set_describe(test->set)->max_match_bytes};
    feeder *source = &test->source;
    feeder_start(source, plan);
    trawl_error error;
    trawl_status status;
    if (plan.streamed) {
        status = run_stream(&watch, &error);
    } else {
        feeder_next(source);
        status = trawl_scan(test->scanners[0], source->chunk, source->chunk_size, &options,
                            check_batch, &watch, &error);
    }
    if (status <= TRAWL_STOPPED && watch.delivered < watch.expected.count)
        trial_fail(test, "missing match " MATCH_FORMAT,
                   MATCH_FIELDS(&watch.expected.items[watch.delivered]));
    bool stops = options.max_matches && watch.expected.count == options.max_matches;
    free(watch.expected.items);
    return trial_expect(test, status, stops ? TRAWL_STOPPED : TRAWL_OK, &error);
}
