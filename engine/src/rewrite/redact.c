/* Masking the union of all matches. */
#include "rewrite/rewriter.h"
#include "scan/stream.h"

#include <stdlib.h>
#include <string.h>

enum {
    FIRST_RUN_CAPACITY = 64
};

static void put_masks(trawl_rewriter *rewriter, uint64_t times) {
    tw_rewriting_put(&rewriter->output, rewriter->replacement, rewriter->replacement_size, times);
}

/* Counts the characters that these bytes of a run complete. A run is read as a text of its own,
 * so a part of a character counts as invalid bytes. */
static size_t count_characters(tw_redaction *redaction, const uint8_t *bytes, size_t size) {
    size_t count = 0;
    for (size_t at = 0; at < size; at++) {
        if (!tw_utf8_is_continuation(bytes[at])) {
            count += redaction->partial_size;
            redaction->partial_size = 0;
        }
        redaction->partial[redaction->partial_size++] = bytes[at];
        uint32_t code;
        int length = tw_utf8_decode(redaction->partial, redaction->partial_size, &code);
        if (length != TW_UTF8_CUT_SHORT) {
            count += length == TW_UTF8_INVALID ? redaction->partial_size : 1;
            redaction->partial_size = 0;
        }
    }
    return count;
}

void tw_redact_close_run(trawl_rewriter *rewriter) {
    if (rewriter->redaction.partial_size)
        put_masks(rewriter, rewriter->redaction.partial_size);
    rewriter->redaction.partial_size = 0;
}

static void copy_unmasked(trawl_rewriter *rewriter, uint64_t end) {
    if (end > rewriter->output.backlog.done) {
        tw_redact_close_run(rewriter);
        tw_rewriting_copy(&rewriter->output, end);
    }
}

static void mask_run(trawl_rewriter *rewriter, tw_run run) {
    tw_redaction *redaction = &rewriter->redaction;
    if (!rewriter->count || run.start > redaction->masked_end) {
        tw_redact_close_run(rewriter);
        tw_rewriting_begin(&rewriter->output, run.start, &run.token);
        rewriter->count++;
        if (rewriter->masking == TRAWL_MASK_RUNS)
            put_masks(rewriter, 1);
    }
    const uint8_t *piece;
    for (size_t size; (size = tw_backlog_take(&rewriter->output.backlog, run.end, &piece));)
        if (rewriter->masking == TRAWL_MASK_BYTES)
            put_masks(rewriter, size);
        else if (rewriter->masking == TRAWL_MASK_CHARACTERS)
            put_masks(rewriter, count_characters(redaction, piece, size));
    redaction->masked_end = run.end;
}

/* A match may still begin at `settled`. In JSON, that could give a run there another token. */
static bool is_ready(const tw_run *run, uint64_t settled) {
    return run->start < settled || (run->start == settled && run->token.kind == TW_JSON_TEXT);
}

void tw_redact_settle(trawl_rewriter *rewriter, uint64_t settled) {
    tw_redaction *redaction = &rewriter->redaction;
    while (redaction->first < redaction->count &&
           is_ready(&redaction->runs[redaction->first], settled))
        mask_run(rewriter, redaction->runs[redaction->first++]);
    copy_unmasked(rewriter, settled);
}

/* Frees at least half of the array, so that each run pays for a bounded share of the moves. */
static bool make_room(tw_redaction *redaction) {
    size_t live = redaction->count - redaction->first;
    if (redaction->first)
        memmove(redaction->runs, redaction->runs + redaction->first, live * sizeof(tw_run));
    redaction->first = 0;
    redaction->count = live;
    if (2 * live < redaction->capacity)
        return true;
    size_t capacity = redaction->capacity ? 2 * redaction->capacity : FIRST_RUN_CAPACITY;
    tw_run *runs = realloc(redaction->runs, capacity * sizeof *runs);
    if (!runs)
        return false;
    redaction->runs = runs;
    redaction->capacity = capacity;
    return true;
}

static bool add_match(tw_redaction *redaction, tw_run run) {
    while (redaction->count > redaction->first &&
           redaction->runs[redaction->count - 1].end >= run.start) {
        const tw_run *joined = &redaction->runs[--redaction->count];
        if (joined->start < run.start)
            run = (tw_run){joined->start, run.end, joined->token};
    }
    if (redaction->count == redaction->capacity && !make_room(redaction))
        return false;
    redaction->runs[redaction->count++] = run;
    return true;
}

int tw_redact_batch(void *context, const trawl_batch *batch) {
    trawl_rewriter *rewriter = context;
    for (size_t at = 0; at < batch->count; at++) {
        const trawl_match *match = &batch->matches[at];
        tw_run run = {match->start, match->end, tw_stream_token(rewriter->stream, match)};
        if (!add_match(&rewriter->redaction, run)) {
            rewriter->halted = TRAWL_ERROR_MEMORY;
            return 1;
        }
    }
    /* Waiting for the chunk's end would take memory in proportion to the chunk. */
    tw_redact_settle(rewriter, trawl_stream_settled(rewriter->stream));
    return rewriter->output.sink->stopped;
}
