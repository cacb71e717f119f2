/* The classic matchers at work on the sample. */
#include <stdlib.h>

#include "classic/spelling.h"
#include "classic/stream.h"
#include "explain/studies.h"

/* The matchers that were not asked for run only while the worst case of each stays short. */
#define MAX_COMPARED_WORK ((uint64_t)1 << 28)

enum {
    MAX_COMPARED_BYTES = 1 << 16,
    TRACED_BLOCK_BYTES = 4096
};

static int add_to_run(void *context, const trawl_match *matches, size_t count) {
    (void)matches;
    ((matcher_run *)context)->matches += count;
    return 0;
}

static bool run_matcher(const classic_set *set, const byte_buffer *text, matcher_run *run) {
    trawl_scan_options options = TRAWL_SCAN_OPTIONS_INIT;
    classic_stream *stream = classic_stream_new(set, &options, add_to_run, run);
    run->was_run = stream != NULL && classic_stream_write(stream, text->data, text->size) &&
                   classic_stream_end(stream);
    if (run->was_run)
        run->effort = classic_stream_effort(stream);
    classic_stream_free(stream);
    return run->was_run;
}

bool study_matchers(findings *found) {
    bool ok = run_matcher(found->classic, &found->text, &found->runs[found->algorithm]);
    if (!findings_are_of_one(found) || found->set.longest > MAX_COMPARED_BYTES ||
        found->set.longest * found->text.size > MAX_COMPARED_WORK)
        return ok;
    for (classic_algorithm other = CLASSIC_NAIVE; ok && other < CLASSIC_ALGORITHMS; other++) {
        if (other != found->algorithm) {
            trawl_error error;
            classic_set *set = classic_set_new(found->list, other, &error);
            ok = set != NULL && run_matcher(set, &found->text, &found->runs[other]);
            classic_set_free(set);
        }
    }
    return ok;
}

typedef struct tracer {
    single_findings *single;
    uint64_t max_steps;
    size_t highest; /* state */
    uint64_t highest_end;
} tracer;

static void record(void *context, classic_step step) {
    tracer *trace = context;
    if (trace->highest == trace->single->length)
        return; /* a trace ends at the first occurrence */
    if (trace->single->trace_length++ < trace->max_steps)
        byte_buffer_append(&trace->single->trace, &step, sizeof step);
    if (step.agrees && step.pattern_at == trace->highest) {
        trace->highest++;
        trace->highest_end = step.text_at + 1;
    }
}

/* The highest state is the longest prefix that occurs. */
static void place_prefix(findings *found, const tracer *trace) {
    single_findings *single = &found->single;
    trawl_pattern pattern = pattern_at(found->list, 0);
    trawl_span span = {trace->highest_end - trace->highest, trace->highest_end};
    single->prefix_length = trace->highest;
    if (pattern.case_mode == TRAWL_CASE_UNICODE) {
        const byte_buffer *text = &found->text;
        byte_buffer key = {.data = (char *)single->key, .size = single->length};
        single->prefix_length =
            classic_unspelled_offset(pattern.literal, pattern.literal_size, &key, trace->highest);
        span.start = classic_unspelled_offset(text->data, text->size, &single->spelled, span.start);
        span.end = classic_unspelled_offset(text->data, text->size, &single->spelled, span.end);
    }
    single->prefix = single->prefix_length > 0 ? span : (trawl_span){0};
}

static bool trace_sample(findings *found) {
    single_findings *single = &found->single;
    const byte_buffer *spelled = &single->spelled;
    tracer trace = {.single = single, .max_steps = found->max_steps};
    classic_search *search = classic_search_new(
        found->classic, (classic_observer){.on_step = record, .context = &trace});
    bool ok =
        search != NULL && classic_spell(found->text.data, found->text.size,
                                        pattern_at(found->list, 0).case_mode, &single->spelled);
    for (size_t at = 0; ok && at < spelled->size && trace.highest < single->length;
         at += TRACED_BLOCK_BYTES) {
        size_t left = spelled->size - at;
        ok = classic_search_feed(search, spelled->data + at,
                                 left < TRACED_BLOCK_BYTES ? left : TRACED_BLOCK_BYTES);
    }
    classic_search_free(search);
    if (ok)
        place_prefix(found, &trace);
    return ok && !single->trace.failed;
}

bool study_single(findings *found) {
    single_findings *single = &found->single;
    single->key = classic_set_key(found->classic, &single->length);
    single->pi = calloc(single->length, sizeof *single->pi);
    single->next = calloc(single->length, sizeof *single->next);
    return single->pi != NULL && single->next != NULL &&
           classic_set_tables(found->classic, single->pi, single->next) &&
           (!found->has_sample || trace_sample(found));
}
