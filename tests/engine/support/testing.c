#include "support/testing.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void check_contains(const char *text, const char *words, const char *file, int line) {
    if (!strstr(text, words))
        fail_msg("%s:%d: \"%s\" lacks \"%s\"", file, line, text, words);
}

void assert_trial(const trial *test, bool passed) {
    if (!passed) {
        trial_report(test);
        fail();
    }
}

engine engine_open(const problem *task, trawl_compile_options options) {
    options.struct_size = sizeof options;
    trawl_list *list = make_list(task);
    engine matcher;
    assert_ok(trawl_compile(list, &options, &matcher.set, NULL));
    trawl_list_free(list);
    assert_ok(trawl_scanner_new(matcher.set, &matcher.scanner, NULL));
    return matcher;
}

void engine_close(engine *matcher) {
    trawl_scanner_free(matcher->scanner);
    trawl_set_free(matcher->set);
}

int transcribe(void *context, const trawl_batch *batch) {
    transcript *out = context;
    for (size_t at = 0; at < batch->count; at++) {
        const trawl_match *match = &batch->matches[at];
        trawl_span span = batch->spans ? batch->spans[at] : (trawl_span){match->start, match->end};
        size_t used = strlen(out->text);
        snprintf(out->text + used, sizeof out->text - used, "%s%" PRIu32 ":%" PRIu64 "-%" PRIu64,
                 used ? " " : "", match->pattern, span.start, span.end);
    }
    return 0;
}

static void mix(digest *summary, uint64_t value) {
    summary->hash = (summary->hash ^ summary->hash >> 29 ^ value) * 0x9e3779b97f4a7c15;
}

int digest_batch(void *context, const trawl_batch *batch) {
    digest *summary = context;
    for (size_t at = 0; at < batch->count; at++) {
        mix(summary, batch->matches[at].pattern);
        mix(summary, batch->matches[at].start);
        mix(summary, batch->matches[at].end);
    }
    summary->count += batch->count;
    return 0;
}

int digest_output(void *context, const void *data, size_t size) {
    digest *summary = context;
    for (size_t at = 0; at < size; at++)
        mix(summary, ((const uint8_t *)data)[at]);
    summary->count += size;
    return 0;
}

digest expected_digest(const reference *truth, const trawl_scan_options *options) {
    match_list matches = reference_scan(truth, options);
    digest summary = {0};
    digest_batch(&summary, &(trawl_batch){.matches = matches.items, .count = matches.count});
    free(matches.items);
    return summary;
}
