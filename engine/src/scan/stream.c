/* A stream keeps the latest input in a window. Only the seam between two chunks is scanned there;
 * the rest of a large chunk is scanned where it lies. */
#include "scan/stream.h"

#include "base/error.h"
#include "base/memory.h"
#include "scan/scanner.h"

#include <stdlib.h>

enum {
    SMALL_CHUNK_BYTES = 512 /* copying it costs less than scanning a seam on its own */
};

struct trawl_stream {
    tw_cursor cursor;
    uint8_t *window;
    size_t size, capacity;
    size_t history;      /* what the window must keep, and the length of a seam */
    uint64_t written;    /* the offset of the window's end */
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
    /* The cursor may stop short of the end by an unfinished character and one byte. */
    made->history = set->info.max_match_bytes + (size_t)2 * TW_CONTEXT_BYTES;
    trawl_status status = tw_cursor_open(&made->cursor, options, error);
    if (status == TRAWL_OK)
        *stream = made;
    else
        trawl_stream_free(made);
    return status;
}

trawl_status tw_stream_new_cover(const trawl_set *set, const trawl_scan_options *options,
                                 trawl_stream **stream, trawl_error *error) {
    trawl_status status = trawl_stream_new(set, options, stream, error);
    if (status == TRAWL_OK)
        (*stream)->cursor.covering = true;
    return status;
}

void trawl_stream_free(trawl_stream *stream) {
    if (!stream)
        return;
    tw_cursor_free(&stream->cursor);
    free(stream->window);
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

/* The window slides only once it holds twice its history, so tiny chunks stay cheap. */
static bool append(trawl_stream *stream, const uint8_t *data, size_t size) {
    if (stream->size >= 2 * stream->history) {
        memcpy(stream->window, stream->window + stream->size - stream->history, stream->history);
        stream->size = stream->history;
    }
    if (stream->capacity - stream->size < size) {
        uint8_t *window = tw_grow(stream->window, &stream->capacity, stream->size + size, 1);
        if (!window)
            return false;
        stream->window = window;
    }
    memcpy(stream->window + stream->size, data, size);
    stream->size += size;
    stream->written += size;
    return true;
}

static trawl_status scan_window(trawl_stream *stream, trawl_scanner *scanner,
                                tw_recipient recipient) {
    tw_view view = {stream->window, stream->written - stream->size, stream->written, stream->ended};
    return tw_cursor_advance(&stream->cursor, scanner, &view, recipient);
}

static trawl_status scan_chunk(trawl_stream *stream, trawl_scanner *scanner, const uint8_t *data,
                               size_t size, tw_recipient recipient) {
    const tw_view chunk = {data, stream->written, stream->written + size, false};
    bool is_small = size <= stream->history + SMALL_CHUNK_BYTES;
    trawl_status status = TRAWL_OK;
    if (is_small || (stream->written && tw_cursor_needs_history(&stream->cursor)))
        status = append(stream, data, is_small ? size : stream->history)
                     ? scan_window(stream, scanner, recipient)
                     : TRAWL_ERROR_MEMORY;
    if (is_small || status != TRAWL_OK)
        return status;
    status = tw_cursor_advance(&stream->cursor, scanner, &chunk, recipient);
    stream->size = 0;
    stream->written = chunk.end - stream->history;
    if (status == TRAWL_OK && !append(stream, data + size - stream->history, stream->history))
        return TRAWL_ERROR_MEMORY;
    return status;
}

static trawl_status check_call(const trawl_stream *stream, const trawl_scanner *scanner,
                               trawl_on_batch on_batch, trawl_error *error) {
    if (!stream || !scanner || !on_batch)
        return tw_fail_null(error, !stream ? "stream" : !scanner ? "scanner" : "on_batch");
    if (scanner->set != stream->cursor.set)
        return tw_fail(error, TRAWL_ERROR_ARGUMENT, "the scanner is not for the stream's set");
    if (stream->status != TRAWL_OK)
        return tw_cursor_report(stream->status, error);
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
    return tw_cursor_report(stream->status, error);
}

trawl_status trawl_stream_end(trawl_stream *stream, trawl_scanner *scanner, trawl_on_batch on_batch,
                              void *context, trawl_error *error) {
    trawl_status status = check_call(stream, scanner, on_batch, error);
    if (status != TRAWL_OK)
        return status;
    stream->ended = true;
    if (stream->written)
        stream->status = scan_window(stream, scanner, (tw_recipient){on_batch, context});
    return tw_cursor_report(stream->status, error);
}
