#include "support/cuts.h"

#include "support/feeder.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    MAX_CHUNKS = 3000
};

typedef struct listener {
    const cutting *job;
    const request *asked;
    buffer *answer;
    uint64_t settled;
    size_t document; /* whose matches are kept */
    const char *fault;
} listener;

cutting cutting_open(trawl_list *list) {
    cutting job = {0};
    if (trawl_compile(list, NULL, &job.set, NULL) != TRAWL_OK ||
        trawl_scanner_new(job.set, &job.scanner, NULL) != TRAWL_OK)
        abort();
    trawl_list_free(list);
    return job;
}

void cutting_close(cutting *job) {
    trawl_scanner_free(job->scanner);
    trawl_set_free(job->set);
}

static int keep_batch(void *context, const trawl_batch *batch) {
    listener *ear = context;
    const uint8_t *text = ear->job->text.data;
    const size_t longest = trawl_set_describe(ear->job->set)->max_match_bytes;
    for (size_t at = 0; batch->document == ear->document && at < batch->count; at++) {
        const trawl_match *match = &batch->matches[at];
        const size_t size = match->end - match->start;
        if (match->start >= match->end || match->end > ear->job->text.size)
            ear->fault = "a match is empty, or lies outside the text";
        else if (match->start < ear->settled)
            ear->fault = "a match starts before the settled offset";
        else if (size > longest && !ear->asked->scan.decode)
            ear->fault = "a match is longer than max_match_bytes";
        else if (match->start < batch->text_offset ||
                 memcmp(batch->text + (match->start - batch->text_offset), text + match->start,
                        size) != 0)
            ear->fault = "a batch lacks the text of a match";
        const full_match kept = {match->start, match->end,
                                 batch->spans ? batch->spans[at]
                                              : (trawl_span){match->start, match->end},
                                 match->pattern, batch->encodings ? batch->encodings[at] : 0};
        buffer_put(ear->answer, &kept, sizeof kept);
    }
    return 0;
}

static trawl_status scan_stream(listener *ear, feeder *source) {
    const cutting *job = ear->job;
    trawl_stream *stream;
    trawl_status status = trawl_stream_new(job->set, &ear->asked->scan, &stream, NULL);
    while (status == TRAWL_OK && feeder_next(source)) {
        status = trawl_stream_write(stream, job->scanner, source->chunk, source->chunk_size,
                                    keep_batch, ear, NULL);
        uint64_t settled = trawl_stream_settled(stream);
        if (settled < ear->settled || settled > source->fed)
            ear->fault = "the settled offset went back, or beyond the input";
        ear->settled = settled;
    }
    if (status == TRAWL_OK)
        status = trawl_stream_end(stream, job->scanner, keep_batch, ear, NULL);
    trawl_stream_free(stream);
    return status;
}

static trawl_status rewrite_stream(listener *ear, feeder *source) {
    const cutting *job = ear->job;
    trawl_rewriter *rewriter;
    trawl_status status = trawl_rewriter_new(job->set, &ear->asked->rewrite, &rewriter, NULL);
    while (status == TRAWL_OK && feeder_next(source))
        status = trawl_rewriter_write(rewriter, job->scanner, source->chunk, source->chunk_size,
                                      buffer_collect, ear->answer, NULL);
    if (status == TRAWL_OK)
        status = trawl_rewriter_end(rewriter, job->scanner, buffer_collect, ear->answer, NULL);
    trawl_rewriter_free(rewriter);
    return status;
}

static trawl_status ask(listener *ear, feeder *source) {
    const request *asked = ear->asked;
    if (source->plan.streamed)
        return (asked->rewrites ? rewrite_stream : scan_stream)(ear, source);
    feeder_next(source);
    if (asked->rewrites)
        return trawl_rewrite(ear->job->scanner, source->chunk, source->chunk_size, &asked->rewrite,
                             buffer_collect, ear->answer, NULL, NULL);
    return trawl_scan(ear->job->scanner, source->chunk, source->chunk_size, &asked->scan,
                      keep_batch, ear, NULL);
}

/* The text comes between its own halves, which a careless join would let into its matches. */
static trawl_status ask_among_documents(listener *ear) {
    const view text = ear->job->text;
    const size_t half = text.size / 2;
    const trawl_document documents[] = {{NULL, 0},
                                        {text.data, half},
                                        {text.data, text.size},
                                        {(const uint8_t *)text.data + half, text.size - half}};
    ear->document = 2;
    return trawl_scan_documents(ear->job->scanner, documents, COUNT_OF(documents),
                                &ear->asked->scan, keep_batch, ear, NULL);
}

/* Scans a piece of the text by itself, and keeps its matches that end above `low` and at most at
 * `high`. The piece has the overlap that the set asks for. */
static trawl_status ask_of_piece(listener *ear, size_t low, size_t high) {
    cutting piece = *ear->job;
    const trawl_set_info *info = trawl_set_describe(piece.set);
    const size_t start = low - smaller(low, info->max_match_bytes + info->context_bytes);
    piece.text.data = (const uint8_t *)piece.text.data + start;
    piece.text.size = smaller(high + info->context_bytes, piece.text.size) - start;
    buffer found = {0};
    listener own = {.job = &piece, .asked = ear->asked, .answer = &found};
    trawl_status status = trawl_scan(piece.scanner, piece.text.data, piece.text.size,
                                     &ear->asked->scan, keep_batch, &own, NULL);
    for (size_t at = 0; at < found.size; at += sizeof(full_match)) {
        full_match match;
        memcpy(&match, found.data + at, sizeof match);
        match.span.start = match.start += start;
        match.span.end = match.end += start;
        if (match.end > low && match.end <= high)
            buffer_put(ear->answer, &match, sizeof match);
    }
    buffer_free(&found);
    return status;
}

static trawl_status ask_of_two_pieces(listener *ear) {
    const size_t size = ear->job->text.size, split = roll(ear->job->chance, size + 1);
    trawl_status status = ask_of_piece(ear, 0, split);
    return status == TRAWL_OK ? ask_of_piece(ear, split, size) : status;
}

static bool went_well(listener *ear, trawl_status status, const buffer *expected) {
    if (status > TRAWL_STOPPED)
        ear->fault = trawl_status_text(status);
    if (!ear->fault && expected &&
        !buffer_equals(ear->answer, (view){expected->data, expected->size}))
        ear->fault = "the answer differs from that for the whole text";
    if (ear->fault)
        fprintf(stderr, "%s\n", ear->fault);
    return !ear->fault;
}

/* First come the splits in two, then tiny chunks, then chunks of random sizes. */
static feeding plan_for(const cutting *job, size_t turn, size_t splits) {
    const size_t size = job->text.size;
    feeding plan = {.streamed = true, .guard_before = turn % 2};
    if (turn < splits) {
        plan.first = splits == size ? turn : roll(job->chance, size);
    } else if (turn == splits) {
        plan.rest = 1 + size / MAX_CHUNKS;
    } else {
        plan.rest = 2 + size / MAX_CHUNKS + roll(job->chance, 1 + size / 4);
        plan.seed = 1 + roll(job->chance, UINT32_MAX);
    }
    return plan;
}

bool answer_at_every_cut(const cutting *job, request asked, buffer *answer) {
    asked.scan.struct_size = sizeof asked.scan;
    asked.rewrite.struct_size = sizeof asked.rewrite;
    feeder source = feeder_open(job->text);
    feeder_start(&source, (feeding){0});
    answer->size = 0;
    listener ear = {.job = job, .asked = &asked, .answer = answer};
    bool ok = went_well(&ear, ask(&ear, &source), NULL);

    buffer again = {0};
    const size_t splits = smaller(job->text.size, job->most_splits);
    for (size_t turn = 0; ok && turn < splits + 2; turn++) {
        feeder_start(&source, plan_for(job, turn, splits));
        again.size = 0;
        ear = (listener){.job = job, .asked = &asked, .answer = &again};
        ok = went_well(&ear, ask(&ear, &source), answer);
    }
    if (!ok)
        print_feeding(&source.plan);
    if (ok && !asked.rewrites) {
        again.size = 0;
        ear = (listener){.job = job, .asked = &asked, .answer = &again};
        ok = went_well(&ear, ask_among_documents(&ear), answer);
    }
    const trawl_scan_options *scan = &asked.scan;
    const bool has_pieces =
        !asked.rewrites && scan->mode == TRAWL_MODE_ALL && !scan->unit && !scan->decode;
    for (size_t turn = 0; ok && has_pieces && turn <= splits / 4; turn++) {
        again.size = 0;
        ok = went_well(&ear, ask_of_two_pieces(&ear), answer);
    }
    buffer_free(&again);
    feeder_close(&source);
    return ok;
}
