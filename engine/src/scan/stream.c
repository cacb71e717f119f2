/* A stream scans an input that arrives in chunks.
 *
 * The plain way is to append each chunk to the end of the last, as far back as a match can reach,
 * and to scan that. But copying a chunk can take as long as searching it. So only the seam is
 * copied:
 *
 *   held  ...her         the input that the cursor still needs
 *   chunk       ring and mackerel, salted and pac
 *   seam  ...herring and         scanned first, for the matches that cross
 *                       |------------------------|  scanned where it lies
 *   held                                       pac
 *
 * The seam grows, piece by piece, until the cursor needs nothing from before the chunk. Often there
 * is none: nothing is held if the last chunk ended with a byte that is in no pattern, such as a
 * line feed, and what is held is dropped if such a byte comes too soon for any match. */
#include "scan/stream.h"

#include "base/error.h"
#include "base/memory.h"
#include "scan/advance.h"

#include <stdlib.h>

enum {
    SMALL_CHUNK_BYTES = 512 /* copying it costs less than scanning its beginning on its own */
};

struct trawl_stream {
    tw_cursor cursor;
    uint8_t *held;
    size_t size, capacity;
    size_t first_piece;  /* as a rule, enough to get past what is held */
    uint64_t written;    /* the offset of the end of what is held */
    trawl_status status; /* of the call that stopped or failed */
    bool ended;
};

trawl_status trawl_stream_new(const trawl_set *set, const trawl_scan_options *options,
                              trawl_stream **stream, trawl_error *error) {
    if (!stream)
        return tw_fail_null(error, "stream");
    *stream = NULL;
    if (!set)
        return tw_fail_null(error, "set");
    trawl_stream *made = calloc(1, sizeof *made);
    if (!made)
        return tw_fail_memory(error, "making a stream");
    made->cursor.set = set;
    for (size_t at = 0; at < set->part_count; at++)
        made->first_piece = TW_MAX(made->first_piece, set->parts[at].longest);
    made->first_piece += (size_t)4 * TW_BOUNDARY_CONTEXT_BYTES;
    trawl_status status = tw_cursor_open(&made->cursor, options, error);
    if (status == TRAWL_OK)
        *stream = made;
    else
        trawl_stream_free(made);
    return status;
}

void tw_stream_serve_rewriter(trawl_stream *stream) {
    stream->cursor.rewrites = true;
    stream->cursor.covering = stream->cursor.mode == TRAWL_MODE_ALL;
}

tw_json_token tw_stream_token(const trawl_stream *stream, const trawl_match *match) {
    const tw_outline *outline = stream->cursor.outline;
    const tw_json_token *token = outline ? tw_outline_token(outline, match->end) : NULL;
    assert(token || !outline);
    return token ? *token : (tw_json_token){.kind = TW_JSON_TEXT};
}

void trawl_stream_free(trawl_stream *stream) {
    if (!stream)
        return;
    tw_cursor_free(&stream->cursor);
    free(stream->held);
    free(stream);
}

void trawl_stream_reset(trawl_stream *stream) {
    tw_cursor_rewind(&stream->cursor);
    stream->size = 0;
    stream->written = 0;
    stream->status = TRAWL_OK;
    stream->ended = false;
}

uint64_t trawl_stream_settled(const trawl_stream *stream) {
    return stream->cursor.barrier;
}

/* What is held moves down only once as much can be dropped, so tiny chunks stay cheap. */
static bool append(trawl_stream *stream, const uint8_t *data, size_t size) {
    size_t needed = TW_MIN(tw_less(stream->written, stream->cursor.keep), stream->size);
    if (stream->size > 2 * needed) {
        memcpy(stream->held, stream->held + stream->size - needed, needed);
        stream->size = needed;
    }
    if (stream->capacity - stream->size < size) {
        uint8_t *held = tw_grow(stream->held, &stream->capacity, stream->size + size, 1);
        if (!held)
            return false;
        stream->held = held;
    }
    if (size)
        memcpy(stream->held + stream->size, data, size);
    stream->size += size;
    stream->written += size;
    return true;
}

static trawl_status scan_held(trawl_stream *stream, trawl_scanner *scanner,
                              tw_recipient recipient) {
    const uint8_t *bytes = stream->held ? stream->held : (const uint8_t *)"";
    const tw_window held = {bytes, stream->written - stream->size, stream->written, stream->ended};
    return tw_advance(&(tw_call){&stream->cursor, scanner, &held, recipient});
}

static trawl_status scan_chunk(trawl_stream *stream, trawl_scanner *scanner, const uint8_t *data,
                               size_t size, tw_recipient recipient) {
    const tw_window chunk = {data, stream->written, stream->written + size, false};
    if (stream->cursor.keep < chunk.start)
        tw_skip_seam(&stream->cursor, &chunk);
    for (size_t piece = stream->first_piece; stream->cursor.keep < chunk.start; piece *= 2) {
        size_t left = chunk.end - stream->written;
        if (!append(stream, tw_window_at(&chunk, stream->written),
                    left <= piece + SMALL_CHUNK_BYTES ? left : piece))
            return TRAWL_ERROR_MEMORY;
        trawl_status status = scan_held(stream, scanner, recipient);
        if (status != TRAWL_OK || stream->written == chunk.end)
            return status;
    }
    trawl_status status = tw_advance(&(tw_call){&stream->cursor, scanner, &chunk, recipient});
    if (status != TRAWL_OK)
        return status;
    uint64_t keep = TW_MAX(stream->cursor.keep, chunk.start);
    stream->size = 0;
    stream->written = keep;
    return append(stream, tw_window_at(&chunk, keep), chunk.end - keep) ? TRAWL_OK
                                                                        : TRAWL_ERROR_MEMORY;
}

static trawl_status check_call(const trawl_stream *stream, const trawl_scanner *scanner,
                               trawl_on_batch on_batch, trawl_error *error) {
    if (!stream || !scanner || !on_batch)
        return tw_fail_null(error, !stream ? "stream" : !scanner ? "scanner" : "on_batch");
    if (scanner->set != stream->cursor.set)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "the scanner is not for the stream's set");
    if (stream->status != TRAWL_OK)
        return tw_report(stream->status, error);
    if (stream->ended)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "the stream has ended; reset it first");
    return TRAWL_OK;
}

trawl_status trawl_stream_write(trawl_stream *stream, trawl_scanner *scanner, const void *data,
                                size_t size, trawl_on_batch on_batch, void *context,
                                trawl_error *error) {
    trawl_status status = check_call(stream, scanner, on_batch, error);
    if (status != TRAWL_OK || !size)
        return status;
    if (!data)
        return tw_fail_null(error, "data");
    stream->status = scan_chunk(stream, scanner, data, size, (tw_recipient){on_batch, context});
    return tw_report(stream->status, error);
}

trawl_status trawl_stream_end(trawl_stream *stream, trawl_scanner *scanner, trawl_on_batch on_batch,
                              void *context, trawl_error *error) {
    trawl_status status = check_call(stream, scanner, on_batch, error);
    if (status != TRAWL_OK)
        return status;
    stream->ended = true;
    if (stream->written)
        stream->status = scan_held(stream, scanner, (tw_recipient){on_batch, context});
    return tw_report(stream->status, error);
}
