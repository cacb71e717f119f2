#include "scan/shortcuts.h"

enum {
    PREFETCH_AHEAD = 24
};

static void drop_hits(tw_source *source, size_t count) {
    source->found.hits += count;
    source->found.count -= count;
}

/* Mode ALL from an automaton. Each hit writes a whole burst and keeps what is real. */
static bool copy_bursts(tw_cursor *cursor, tw_source *source) {
    tw_queue *queue = &cursor->queue;
    if (!tw_queue_reserve(queue, TW_BATCH_MATCHES + TW_BURST_MATCHES))
        return false;
    const tw_burst *bursts = source->found.automaton->bursts;
    const tw_hit *hits = source->found.hits;
    const uint64_t base = tw_source_offset(source, source->base);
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
static bool copy_keys(tw_cursor *cursor, tw_source *source) {
    tw_queue *queue = &cursor->queue;
    const size_t count = source->found.count;
    if (!tw_queue_reserve(queue, TW_MIN(count, TW_BATCH_MATCHES)))
        return false;
    const tw_keys *keys = source->found.keys;
    const tw_hit *hits = source->found.hits;
    const uint64_t base = tw_source_offset(source, source->base);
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

/* A leftmost automaton has seen to it that no hit starts inside an earlier one that still stands.
 * So a hit is a match unless a later one starts no later, which a backward pass finds. */
static bool keep_leftmost(tw_cursor *cursor, tw_source *source) {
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
    }
    if (!tw_queue_reserve(queue, count - kept))
        return false;
    const uint64_t base = tw_source_offset(source, source->base);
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

tw_shortcut *tw_shortcut_for(const tw_cursor *cursor, const tw_source *source) {
    if (cursor->screens || (source->folded && source->folded->shift_count))
        return NULL;
    if (!source->found.automaton)
        return copy_keys;
    if (cursor->variant & TW_VARIANT_LEFTMOST)
        return keep_leftmost;
    return cursor->mode == TRAWL_MODE_ALL && !cursor->covering ? copy_bursts : NULL;
}
