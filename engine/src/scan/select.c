/* Hits are taken in the order of their ends, from all sources together. In mode ALL each match is
 * queued as it comes. In the leftmost modes the queue always holds the right answer for the text so
 * far: a new match is dropped if it starts inside a queued one, and otherwise displaces those that
 * do not start before it. So no text is ever searched again. */
#include "scan/select.h"

#include "scan/chain.h"
#include "scan/shortcuts.h"
#include "scan/verdict.h"

#include <stdlib.h>

enum {
    FEW_MATCHES = 16 /* for which sorting by insertion is the fastest */
};

static bool push(tw_queue *queue, trawl_match match) {
    if (!tw_queue_reserve(queue, 1))
        return false;
    queue->matches[queue->end++] = match;
    return true;
}

/* An exception that covers a key covers the shorter ones too, so TW_DROP ends a chain. */
static bool queue_all(tw_chain *chain, uint64_t end) {
    tw_cursor *cursor = chain->call->cursor;
    const tw_key *keys = chain->source->found.keys->items;
    while (chain->link.length) {
        const uint32_t first = chain->link.key;
        const tw_boundaries edges = tw_chain_edges(chain);
        uint32_t key = tw_chain_admitted(chain, first, first, edges);
        trawl_match match = {.start = tw_chain_start(chain, &chain->link), .end = end};
        if (key != TW_NO_KEY && tw_fits_json(chain->call, &match)) {
            tw_verdict verdict = tw_judge(chain->call, &match);
            if (verdict != TW_KEEP)
                return verdict == TW_DROP;
            do {
                match.pattern = keys[key].pattern;
                if (!push(&cursor->queue, match))
                    return false;
                if (cursor->covering)
                    return true;
                key = keys[key].repeated ? tw_chain_admitted(chain, first, key + 1, edges)
                                         : TW_NO_KEY;
            } while (key != TW_NO_KEY);
        }
        if (!chain->link.shorter)
            return true;
        if (!tw_chain_next(chain))
            return false;
    }
    return true;
}

/* The first queued match that ends after `offset`. It is nearly always among the last. */
static size_t first_reaching(const tw_queue *queue, uint64_t offset) {
    size_t high = queue->end, reach = 1;
    for (; high - queue->first >= reach && queue->matches[high - reach].end > offset; reach *= 2)
        high -= reach;
    size_t low = high - TW_MIN(reach - 1, high - queue->first);
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (queue->matches[middle].end > offset)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

/* The match ends no earlier than its rival. One pattern can have several matches with one start,
 * through its encodings or a decoder, and then the longest wins in either mode. */
static bool beats(const tw_cursor *cursor, const trawl_match *match, const trawl_match *rival) {
    if (match->start != rival->start)
        return match->start < rival->start;
    const tw_ids ids = cursor->set->ids;
    bool length_counts = cursor->mode == TRAWL_MODE_LONGEST ||
                         tw_id_pattern(ids, match->pattern) == tw_id_pattern(ids, rival->pattern);
    return (length_counts && match->end > rival->end) || match->pattern < rival->pattern;
}

/* Two keys that start inside one escape have the same span, so the shorter may still win. */
static bool next_may_tie(const tw_chain *chain, const trawl_match *match) {
    return chain->call->cursor->may_repeat && chain->link.shorter &&
           tw_chain_start(chain, &chain->outputs[chain->link.shorter]) == match->start;
}

static bool queue_leftmost(tw_chain *chain, uint64_t end) {
    tw_cursor *cursor = chain->call->cursor;
    tw_queue *queue = &cursor->queue;
    while (chain->link.length) {
        trawl_match match = {.start = tw_chain_start(chain, &chain->link), .end = end};
        if (match.start < cursor->floor) {
            tw_chain_skip_to(chain, cursor->floor);
            continue;
        }
        uint32_t key =
            tw_chain_admitted(chain, chain->link.key, chain->link.key, tw_chain_edges(chain));
        if (key == TW_NO_KEY || !tw_fits_json(chain->call, &match)) {
            if (!tw_chain_next(chain))
                return false;
            continue;
        }
        match.pattern = chain->source->found.keys->items[key].pattern;
        size_t place = first_reaching(queue, match.start);
        if (place < queue->end && !beats(cursor, &match, &queue->matches[place])) {
            if (!(next_may_tie(chain, &match)
                      ? tw_chain_next(chain)
                      : tw_chain_yield(chain, &match, &queue->matches[place])))
                return false;
            continue;
        }
        tw_verdict verdict = tw_judge(chain->call, &match);
        if (verdict != TW_KEEP)
            return verdict == TW_DROP;
        queue->end = place;
        if (!push(queue, match))
            return false;
        if (!next_may_tie(chain, &match))
            return true;
        if (!tw_chain_next(chain))
            return false;
    }
    return true;
}

static int compare_matches(const void *left, const void *right) {
    const trawl_match *a = left, *b = right;
    if (a->start != b->start)
        return a->start < b->start ? -1 : 1;
    return (a->pattern > b->pattern) - (a->pattern < b->pattern);
}

/* Orders matches that have one end. */
static void sort_matches(trawl_match *matches, size_t count) {
    if (count > FEW_MATCHES) {
        qsort(matches, count, sizeof *matches, compare_matches);
        return;
    }
    for (size_t next = 1; next < count; next++) {
        trawl_match match = matches[next];
        size_t at = next;
        for (; at > 0 && compare_matches(&match, &matches[at - 1]) < 0; at--)
            matches[at] = matches[at - 1];
        matches[at] = match;
    }
}

/* Keeps one of each run of equal matches, from `first` on. */
static void drop_repeats(tw_queue *queue, size_t first) {
    size_t kept = first + 1;
    for (size_t at = kept; at < queue->end; at++)
        if (compare_matches(&queue->matches[at], &queue->matches[kept - 1]) != 0)
            queue->matches[kept++] = queue->matches[at];
    queue->end = kept;
}

/* Takes every hit with this end, which is the earliest. */
static bool take_end(const tw_call *call, tw_source *sources, size_t count, uint64_t end) {
    tw_cursor *cursor = call->cursor;
    const bool all = cursor->mode == TRAWL_MODE_ALL;
    const size_t earlier = cursor->queue.end;
    size_t chains = 0;
    for (tw_source *source = sources; source < sources + count; source++) {
        for (; source->next_end == end; source->next_end = tw_source_next_end(source)) {
            tw_chain chain = tw_chain_take(call, source);
            chains++;
            if (!(all ? queue_all(&chain, end) : queue_leftmost(&chain, end)))
                return false;
        }
    }
    call->scanner->stats.selection_steps += chains;
    if (all && cursor->queue.end > earlier + 1 && (chains > 1 || cursor->may_repeat)) {
        sort_matches(cursor->queue.matches + earlier, cursor->queue.end - earlier);
        drop_repeats(&cursor->queue, earlier);
    }
    return true;
}

/* Delivers what it can in the middle of a block, which keeps the queue in the cache. No hit that is
 * left ends before `end`. */
static trawl_status deliver_early(const tw_call *call, uint64_t end) {
    tw_cursor *cursor = call->cursor;
    if (cursor->mode != TRAWL_MODE_ALL && !cursor->pipeline.decode) {
        uint64_t earliest = tw_less(end, cursor->set->info.max_match_bytes);
        cursor->barrier = TW_MAX(cursor->barrier, earliest);
    }
    return tw_deliver(call);
}

trawl_status tw_select(const tw_call *call, tw_source *sources, size_t count) {
    tw_cursor *cursor = call->cursor;
    tw_shortcut *shortcut = count == 1 ? tw_shortcut_for(cursor, sources) : NULL;
    for (size_t at = 0; !shortcut && at < count; at++)
        sources[at].next_end = tw_source_next_end(&sources[at]);
    for (size_t full = cursor->queue.end + TW_BATCH_MATCHES;;) {
        if (shortcut) {
            if (!shortcut(call, sources))
                return TRAWL_ERROR_MEMORY;
            sources->next_end = tw_source_next_end(sources);
        }
        uint64_t end = UINT64_MAX;
        for (size_t at = 0; at < count; at++)
            end = TW_MIN(end, sources[at].next_end);
        if (end == UINT64_MAX)
            return TRAWL_OK;
        if (cursor->queue.end < full) {
            if (!take_end(call, sources, count, end))
                return TRAWL_ERROR_MEMORY;
            continue;
        }
        if (deliver_early(call, end) != TRAWL_OK)
            return TRAWL_STOPPED;
        full = cursor->queue.end + TW_BATCH_MATCHES;
    }
}
