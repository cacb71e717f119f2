/* The public functions for rewriting, and replacing itself. */
#include "rewrite/rewriter.h"

#include "base/error.h"
#include "list/list.h"
#include "scan/scanner.h"
#include "scan/stream.h"

#include <stdlib.h>

static trawl_status read_options(trawl_rewrite_options *known, const trawl_rewrite_options *given,
                                 trawl_error *error) {
    trawl_status status =
        tw_read_struct(known, sizeof *known, given, "trawl_rewrite_options", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)known->action, TRAWL_ACTION_REDACT, "action", error);
    if (status == TRAWL_OK)
        status = tw_check_enum((int)known->masking, TRAWL_MASK_RUNS, "masking", error);
    if (status != TRAWL_OK)
        return status;
    if (!known->replacement && known->replacement_size)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "replacement is NULL, but has the size %zu",
                       known->replacement_size);
    if (known->replacement_size > TRAWL_MAX_PATTERN_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT, "replacement has %zu bytes; the limit is %u",
                       known->replacement_size, TRAWL_MAX_PATTERN_BYTES);
    if (!known->replacement && known->action == TRAWL_ACTION_REDACT) {
        known->replacement = "*";
        known->replacement_size = 1;
    }
    return TRAWL_OK;
}

static trawl_status open_stream(const trawl_set *set, const trawl_rewrite_options *options,
                                trawl_stream **stream, trawl_error *error) {
    trawl_scan_options scan = TRAWL_SCAN_OPTIONS_INIT;
    scan.tags = options->tags;
    scan.tag_count = options->tag_count;
    scan.decode = options->decode;
    if (options->action != TRAWL_ACTION_REDACT)
        scan.mode = options->action == TRAWL_ACTION_REPLACE ? TRAWL_MODE_LONGEST : TRAWL_MODE_FIRST;
    trawl_status status = trawl_stream_new(set, &scan, stream, error);
    if (status == TRAWL_OK)
        tw_stream_serve_rewriter(*stream);
    return status;
}

trawl_status trawl_rewriter_new(const trawl_set *set, const trawl_rewrite_options *options,
                                trawl_rewriter **rewriter, trawl_error *error) {
    if (!rewriter)
        return tw_fail_null(error, "rewriter");
    *rewriter = NULL;
    if (!set)
        return tw_fail_null(error, "set");
    trawl_rewrite_options known;
    trawl_stream *stream = NULL;
    trawl_status status = read_options(&known, options, error);
    if (status == TRAWL_OK)
        status = open_stream(set, &known, &stream, error);
    if (status != TRAWL_OK)
        return status;
    trawl_rewriter *made = malloc(sizeof *made + known.replacement_size);
    if (!made) {
        trawl_stream_free(stream);
        return tw_fail_memory(error, "making a rewriter");
    }
    *made = (trawl_rewriter){.set = set,
                             .stream = stream,
                             .action = known.action,
                             .masking = known.masking,
                             .has_replacement = known.replacement != NULL,
                             .replacement_size = known.replacement_size};
    if (known.replacement)
        memcpy(made->replacement, known.replacement, known.replacement_size);
    *rewriter = made;
    return TRAWL_OK;
}

void trawl_rewriter_free(trawl_rewriter *rewriter) {
    if (!rewriter)
        return;
    trawl_stream_free(rewriter->stream);
    free(rewriter->output.backlog.held);
    free(rewriter->redaction.runs);
    free(rewriter);
}

uint64_t trawl_rewriter_count(const trawl_rewriter *rewriter) {
    return rewriter ? rewriter->count : 0;
}

static int replace_batch(void *context, const trawl_batch *batch) {
    trawl_rewriter *rewriter = context;
    const trawl_list *list = trawl_set_list(rewriter->set);
    for (size_t at = 0; at < batch->count; at++) {
        const trawl_match *match = &batch->matches[at];
        size_t size = rewriter->replacement_size;
        const void *own = tw_list_replacement(list, match->pattern, &size);
        if (!own && !rewriter->has_replacement)
            continue;
        const tw_json_token token = tw_stream_token(rewriter->stream, match);
        tw_rewriting_begin(&rewriter->output, match->start, &token);
        tw_rewriting_put(&rewriter->output, own ? own : rewriter->replacement, size, 1);
        rewriter->output.backlog.done = match->end;
        rewriter->count++;
    }
    return rewriter->output.sink->stopped;
}

/* Scans the backlog's chunk, or ends the input, and gives the sink all that is then settled. */
static trawl_status advance(trawl_rewriter *rewriter, trawl_scanner *scanner, bool ending,
                            trawl_error *error) {
    tw_backlog *backlog = &rewriter->output.backlog;
    bool redacting = rewriter->action == TRAWL_ACTION_REDACT;
    trawl_on_batch on_batch = redacting ? tw_redact_batch : replace_batch;
    trawl_status status =
        ending ? trawl_stream_end(rewriter->stream, scanner, on_batch, rewriter, error)
               : trawl_stream_write(rewriter->stream, scanner, backlog->chunk, backlog->chunk_size,
                                    on_batch, rewriter, error);
    if (status != TRAWL_OK)
        return status;
    uint64_t settled = ending ? tw_backlog_end(backlog) : trawl_stream_settled(rewriter->stream);
    if (redacting)
        tw_redact_settle(rewriter, settled);
    if (ending)
        tw_redact_close_run(rewriter);
    if (ending || !redacting)
        tw_rewriting_copy(&rewriter->output, settled);
    if (!tw_backlog_hold(backlog))
        rewriter->halted = TRAWL_ERROR_MEMORY;
    return TRAWL_OK;
}

static trawl_status feed(trawl_rewriter *rewriter, trawl_scanner *scanner, const void *data,
                         size_t size, bool ending, trawl_on_output on_output, void *context,
                         trawl_error *error) {
    if (!rewriter || !on_output)
        return tw_fail_null(error, rewriter ? "on_output" : "rewriter");
    trawl_status status = TRAWL_OK;
    if (rewriter->halted == TRAWL_OK) {
        tw_sink sink;
        tw_sink_init(&sink, on_output, context);
        rewriter->output.sink = &sink;
        rewriter->output.backlog.chunk = data;
        rewriter->output.backlog.chunk_size = size;
        status = advance(rewriter, scanner, ending, error);
        rewriter->output.sink = NULL;
        if (tw_sink_flush(&sink) == TRAWL_STOPPED)
            rewriter->halted = TRAWL_STOPPED;
    }
    if (rewriter->halted == TRAWL_STOPPED)
        return tw_fail(error, TRAWL_STOPPED, "the callback stopped the output");
    return rewriter->halted == TRAWL_OK ? status : tw_fail_memory(error, "rewriting");
}

trawl_status trawl_rewriter_write(trawl_rewriter *rewriter, trawl_scanner *scanner,
                                  const void *data, size_t size, trawl_on_output on_output,
                                  void *context, trawl_error *error) {
    return feed(rewriter, scanner, data, size, false, on_output, context, error);
}

trawl_status trawl_rewriter_end(trawl_rewriter *rewriter, trawl_scanner *scanner,
                                trawl_on_output on_output, void *context, trawl_error *error) {
    return feed(rewriter, scanner, NULL, 0, true, on_output, context, error);
}

trawl_status trawl_rewrite(trawl_scanner *scanner, const void *data, size_t size,
                           const trawl_rewrite_options *options, trawl_on_output on_output,
                           void *context, uint64_t *count, trawl_error *error) {
    trawl_rewriter *rewriter = NULL;
    trawl_status status = scanner ? trawl_rewriter_new(scanner->set, options, &rewriter, error)
                                  : tw_fail_null(error, "scanner");
    if (status == TRAWL_OK)
        status = trawl_rewriter_write(rewriter, scanner, data, size, on_output, context, error);
    if (status == TRAWL_OK)
        status = trawl_rewriter_end(rewriter, scanner, on_output, context, error);
    if (count)
        *count = trawl_rewriter_count(rewriter);
    trawl_rewriter_free(rewriter);
    return status;
}
