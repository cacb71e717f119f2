/* Text goes through in blocks: each part finds its occurrences, boundaries and tags screen them,
 * and the mode chooses. */
#include "classic/stream.h"

#include <stdlib.h>

#include "scan/choice.h"
#include "scan/reading.h"
#include "text/boundary.h"

enum {
    BLOCK_BYTES = 2048 /* small, since a block's occurrences are all held at once */
};

struct classic_stream {
    const classic_set *set;
    trawl_scan_options options;
    classic_on_matches on_matches;
    void *context;
    part_reading readings[CLASSIC_MAX_PARTS];
    match_choice choice;

    byte_buffer window; /* the input from `window_start` on */
    uint64_t window_start;
    uint64_t position; /* the parts have read this far */
    uint64_t settled;
    uint64_t allowance; /* matches that may still be delivered */
};

static bool has_wanted_tag(const trawl_scan_options *options, const trawl_pattern *pattern) {
    for (size_t wanted = 0; wanted < options->tag_count; wanted++)
        if (pattern_has_tag(pattern, options->tags[wanted]))
            return true;
    return options->tag_count == 0;
}

static void screen(void *context, trawl_match occurrence) {
    classic_stream *stream = context;
    if (stream->set->has_boundaries || stream->options.tag_count > 0) {
        trawl_pattern pattern = pattern_at(stream->set->list, occurrence.pattern);
        tw_window text = {.bytes = (const uint8_t *)stream->window.data,
                          .start = stream->window_start,
                          .end = stream->window_start + stream->window.size};
        if (!has_wanted_tag(&stream->options, &pattern) ||
            !tw_boundary_holds(&text, occurrence.start, occurrence.end, pattern.boundary))
            return;
    }
    match_choice_offer(&stream->choice, occurrence);
}

classic_stream *classic_stream_new(const classic_set *set, const trawl_scan_options *options,
                                   classic_on_matches on_matches, void *context) {
    classic_stream *stream = malloc(sizeof *stream);
    if (stream == NULL)
        return NULL;
    *stream = (classic_stream){.set = set,
                               .options = *options,
                               .on_matches = on_matches,
                               .context = context,
                               .choice.mode = options->mode};
    bool ok = true;
    for (size_t at = 0; ok && at < set->part_count; at++) {
        ok = part_reading_open(&stream->readings[at], set, at,
                               (classic_observer){.on_occurrence = screen, .context = stream});
    }
    if (!ok) {
        classic_stream_free(stream);
        return NULL;
    }
    classic_stream_reset(stream);
    return stream;
}

void classic_stream_free(classic_stream *stream) {
    if (stream == NULL)
        return;
    for (size_t at = 0; at < stream->set->part_count; at++)
        part_reading_close(&stream->readings[at]);
    match_choice_free(&stream->choice);
    byte_buffer_free(&stream->window);
    free(stream);
}

void classic_stream_reset(classic_stream *stream) {
    for (size_t at = 0; at < stream->set->part_count; at++)
        part_reading_rewind(&stream->readings[at]);
    match_choice_rewind(&stream->choice);
    stream->window.size = 0;
    stream->window_start = stream->position = stream->settled = 0;
    stream->allowance = stream->options.max_matches > 0 ? stream->options.max_matches : UINT64_MAX;
}

static bool deliver(classic_stream *stream, uint64_t settled) {
    const trawl_match *matches = NULL;
    size_t count = 0;
    if (!match_choice_take(&stream->choice, settled, &matches, &count))
        return false;
    count = TW_MIN(count, stream->allowance);
    stream->allowance -= count;
    if (count > 0 && stream->on_matches(stream->context, matches, count) != 0)
        stream->allowance = 0;
    stream->settled = settled;
    return true;
}

static bool read_block(classic_stream *stream, uint64_t end) {
    const char *block = stream->window.data + (stream->position - stream->window_start);
    uint64_t settled = end;
    for (size_t at = 0; at < stream->set->part_count; at++) {
        part_reading *reading = &stream->readings[at];
        if (!part_reading_feed(reading, block, end - stream->position, stream->position))
            return false;
        settled = TW_MIN(settled, part_reading_settled(reading));
    }
    stream->position = end;
    return deliver(stream, settled);
}

/* A boundary needs to see what follows a match, but nothing past a line feed. So a line's matches
 * do not wait for the next line. */
static size_t bytes_to_hold_back(const classic_stream *stream) {
    if (stream->window.data[stream->window.size - 1] != '\n')
        return TW_UTF8_MAX_BYTES;
    bool may_end_match = false;
    for (size_t at = 0; at < stream->set->part_count; at++)
        may_end_match |= stream->set->parts[at].keys.byte_counts['\n'] > 0;
    return may_end_match;
}

/* How far the parts may read while more input can come. */
static uint64_t readable_end(const classic_stream *stream) {
    const classic_set *set = stream->set;
    uint64_t end = tw_less(stream->window_start + stream->window.size,
                           set->has_boundaries ? bytes_to_hold_back(stream) : 0);
    bool folds =
        set->part_count > 0 && set->parts[set->part_count - 1].case_mode == TRAWL_CASE_UNICODE;
    tw_window unread = {.bytes = (const uint8_t *)stream->window.data +
                                 (stream->position - stream->window_start),
                        .start = stream->position,
                        .end = stream->window_start + stream->window.size};
    return folds && end > unread.start ? tw_window_character_start(&unread, end) : end;
}

static void slide_window(classic_stream *stream) {
    uint64_t start = tw_less(stream->settled, TW_UTF8_MAX_BYTES);
    size_t dropped = start - stream->window_start;
    stream->window.size -= dropped;
    memmove(stream->window.data, stream->window.data + dropped, stream->window.size);
    stream->window_start = start;
}

bool classic_stream_write(classic_stream *stream, const void *data, size_t size) {
    for (size_t done = 0; done < size && stream->allowance > 0; done += BLOCK_BYTES) {
        byte_buffer_append(&stream->window, (const char *)data + done,
                           TW_MIN(size - done, BLOCK_BYTES));
        if (stream->window.failed)
            return false;
        uint64_t end = readable_end(stream);
        if (end > stream->position && !read_block(stream, end))
            return false;
        slide_window(stream);
    }
    return true;
}

bool classic_stream_end(classic_stream *stream) {
    uint64_t end = stream->window_start + stream->window.size;
    return (end == stream->position || read_block(stream, end)) && deliver(stream, end);
}

uint64_t classic_stream_settled(const classic_stream *stream) {
    return stream->settled;
}

classic_effort classic_stream_effort(const classic_stream *stream) {
    classic_effort total = {0};
    for (size_t at = 0; at < stream->set->part_count; at++) {
        total.steps += stream->readings[at].search->effort.steps;
        total.setup += stream->readings[at].search->effort.setup;
    }
    return total;
}
