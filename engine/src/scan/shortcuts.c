#include "scan/shortcuts.h"

#include "scan/deliver.h"
#include "scan/edges.h"
#include "scan/verdict.h"
#include "unicode/loose.h"

enum {
    PREFETCH_AHEAD = 24,
    LEAP_HITS = 32 /* few real keys are so long, so the test for a leap is seldom mispredicted */
};

static void drop_hits(tw_source *source, size_t count) {
    source->found.hits += count;
    source->found.count -= count;
}

/* Mode ALL from an automaton. Each hit writes a whole burst and keeps what is real. */
static bool copy_bursts(const tw_call *call, tw_source *source) {
    tw_cursor *cursor = call->cursor;
    tw_queue *queue = &cursor->queue;
    if (!tw_queue_reserve(queue, TW_BATCH_MATCHES + TW_BURST_MATCHES))
        return false;
    const tw_burst *bursts = source->found.automaton->bursts;
    const tw_hit *hits = source->found.hits;
    const uint64_t base = tw_layer_start(source->pass->layer, source->base);
    trawl_match *out = queue->matches + queue->end, *full = queue->matches + TW_BATCH_MATCHES;
    size_t at = 0;
    for (size_t count = source->found.count; at < count && out < full; at++) {
        __builtin_prefetch(&bursts[hits[TW_MIN(at + PREFETCH_AHEAD, count - 1)].what]);
        const tw_burst *burst = &bursts[hits[at].what];
        if (TW_UNLIKELY(burst->count > TW_BURST_MATCHES))
            break;
        uint64_t end = base + hits[at].end;
#pragma GCC unroll 4
        for (size_t match = 0; match < TW_BURST_MATCHES; match++) {
            out[match].start = end - burst->lengths[match];
            out[match].end = end;
            out[match].pattern = burst->patterns[match];
        }
        out += burst->count;
    }
    queue->end = (size_t)(out - queue->matches);
    drop_hits(source, at);
    return true;
}

/* Hits that name keys, for as long as each is one match that the next does not get in the way of.
 */
static bool copy_keys(const tw_call *call, tw_source *source) {
    tw_cursor *cursor = call->cursor;
    tw_queue *queue = &cursor->queue;
    const size_t count = source->found.count;
    if (!tw_queue_reserve(queue, TW_MIN(count, TW_BATCH_MATCHES)))
        return false;
    const tw_keys *keys = source->found.keys;
    const tw_hit *hits = source->found.hits;
    const uint64_t base = tw_layer_start(source->pass->layer, source->base);
    const bool all = cursor->mode == TRAWL_MODE_ALL;
    uint64_t floor = queue->end ? queue->matches[queue->end - 1].end : cursor->floor;
    size_t at = 0;
    for (; at < TW_MIN(count, TW_BATCH_MATCHES); at++) {
        const tw_key *key = &keys->items[hits[at].what];
        uint64_t end = base + hits[at].end, start = end - tw_key_length(keys, hits[at].what);
        if (all ? key->repeated || (at + 1 < count && hits[at + 1].end == hits[at].end)
                : start < floor)
            break;
        queue->matches[queue->end++] = (trawl_match){start, end, key->pattern};
        floor = end;
    }
    drop_hits(source, at);
    return true;
}

/* Whether the hit after the one at `at` ends at the same place in the input. */
static inline bool next_ends_alike(const tw_cursor *cursor, const tw_source *source, size_t at,
                                   uint64_t end) {
    const tw_hit *hits = source->found.hits;
    if (at + 1 == source->found.count)
        return false;
    if (hits[at + 1].end == hits[at].end)
        return true;
    /* Two ends can lie inside one escape. */
    return cursor->may_repeat && hits[at + 1].end - hits[at].end < TW_MAX_LOOSE_BYTES &&
           tw_layer_end(source->pass->layer, source->base + hits[at + 1].end) == end;
}

/* The same where each hit needs a look: for boundaries, tags, a layer, JSON or exceptions, or since
 * it is an address. */
static bool check_keys(const tw_call *call, tw_source *source) {
    tw_cursor *cursor = call->cursor;
    tw_queue *queue = &cursor->queue;
    const size_t count = TW_MIN(source->found.count, TW_BATCH_MATCHES);
    if (!tw_queue_reserve(queue, count))
        return false;
    const tw_keys *keys = source->found.keys;
    const tw_hit *hits = source->found.hits;
    const tw_ids ids = cursor->set->ids;
    const bool all = cursor->mode == TRAWL_MODE_ALL;
    uint64_t floor = queue->end ? queue->matches[queue->end - 1].end : cursor->floor;
    size_t at = 0;
    for (; at < count; at++) {
        const tw_key *key = &keys->items[hits[at].what];
        const uint64_t end = source->base + hits[at].end;
        const uint64_t start =
            end - (source->lengths ? source->lengths[at] : tw_key_length(keys, hits[at].what));
        tw_boundaries edges = tw_edge_at_end(source, call->input, end);
        edges = tw_edge_at_start(source, call->input, start, edges);
        if (!edges)
            continue;
        trawl_match match = {.pattern = key->pattern};
        match.start = tw_layer_start(source->pass->layer, start);
        match.end = tw_layer_end(source->pass->layer, end);
        if (key->repeated ||
            (all ? next_ends_alike(cursor, source, at, match.end) : match.start < floor))
            break;
        if (edges != source->pass->part->boundaries &&
            !(edges >> tw_id_boundary(ids, match.pattern) & 1))
            continue;
        if (!tw_tag_filter_admits(&cursor->tags, ids.list, tw_id_pattern(ids, match.pattern)) ||
            !tw_fits_json(call, &match))
            continue;
        tw_verdict verdict = tw_judge(call, &match);
        if (verdict == TW_OUT_OF_MEMORY)
            return false;
        if (verdict == TW_DROP)
            continue;
        queue->matches[queue->end++] = match;
        floor = match.end;
    }
    drop_hits(source, at);
    source->lengths = source->lengths ? source->lengths + at : NULL;
    return true;
}

/* A leftmost automaton has seen to it that no hit starts inside an earlier one that still stands.
 * So a hit is a match unless a later one starts no later, which a backward pass finds. */
static bool keep_leftmost(const tw_call *call, tw_source *source) {
    tw_cursor *cursor = call->cursor;
    tw_queue *queue = &cursor->queue;
    const tw_burst *bursts = source->found.automaton->bursts;
    tw_hit *hits = source->found.hits;
    const size_t count = source->found.count;
    size_t kept = count;
    int64_t earliest = INT64_MAX;
    for (size_t at = count; at-- > 0;) {
        __builtin_prefetch(&bursts[hits[tw_less(at, PREFETCH_AHEAD)].what]);
        tw_hit hit = hits[at];
        int64_t start = (int64_t)hit.end - bursts[hit.what].length;
        hits[kept - 1] = hit;
        kept -= start < earliest;
        earliest = TW_MIN(earliest, start);
        /* With nested keys each byte of a match has a hit, and all of those are displaced. */
        const size_t inside = bursts[hit.what].length - 1;
        if (inside >= LEAP_HITS && inside <= at && hits[at - inside].end > start)
            at -= inside;
    }
    if (!tw_queue_reserve(queue, count - kept))
        return false;
    const uint64_t base = tw_layer_start(source->pass->layer, source->base);
    while (queue->end > queue->first &&
           queue->matches[queue->end - 1].start >= base + (uint64_t)earliest)
        queue->end--;
    trawl_match *out = queue->matches + queue->end;
    queue->end += count - kept;
    for (; kept < count; kept++) {
        const tw_burst *burst = &bursts[hits[kept].what];
        uint64_t end = base + hits[kept].end;
        *out++ = (trawl_match){end - burst->length, end, burst->patterns[0]};
    }
    drop_hits(source, count);
    return true;
}

/* Whether the hits' offsets all differ from those of the input by the same amount. */
static bool is_shifted_evenly(const tw_source *source) {
    const tw_layer *layer = source->pass->layer;
    if (!layer)
        return true;
    size_t count = layer->view.edit_count;
    const tw_edit *last = count ? &layer->view.edits[count - 1] : NULL;
    return !layer->source &&
           (!last || last->offset + (uint64_t)last->size * last->repeats < layer->keep);
}

tw_shortcut *tw_shortcut_for(const tw_cursor *cursor, const tw_source *source) {
    bool is_plain = !cursor->tags.active && !cursor->set->has_exceptions && !cursor->may_repeat &&
                    !source->pass->part->looks_around && !source->lengths &&
                    is_shifted_evenly(source);
    if (!source->found.automaton)
        return is_plain ? copy_keys : check_keys;
    if (is_plain && (cursor->variant & TW_VARIANT_LEFTMOST))
        return keep_leftmost;
    return is_plain && cursor->mode == TRAWL_MODE_ALL && !cursor->covering ? copy_bursts : NULL;
}
