/* Hits are taken in the order of their ends. In the leftmost modes the queue always holds the right
 * answer for the text so far: a new match is dropped if it starts inside a queued one, and
 * otherwise displaces those that do not start before it. */
#include "scan/select.h"

#include "scan/shortcuts.h"

#include <stdlib.h>

enum {
    FEW_MATCHES = 16
};

static uint64_t next_end(const tw_source *source) {
    return source->found.count ? tw_source_offset(source, source->base + source->found.hits->end)
                               : UINT64_MAX;
}

/* Sets the match's pattern to the first one admitted among `*key` and the keys equal to it, and
 * moves `*key` past that one: to NULL after the last. */
TW_INLINE bool next_admitted(const tw_chain *chain, const tw_key **key, trawl_match *match) {
    while (*key) {
        match->pattern = (*key)->pattern;
        *key = (*key)->repeated ? *key + 1 : NULL;
        if (!chain->outlet->cursor->screens || tw_chain_admits(chain, match))
            return true;
    }
    return false;
}

static bool push(tw_queue *queue, trawl_match match) {
    if (!tw_queue_reserve(queue, 1))
        return false;
    queue->matches[queue->end++] = match;
    return true;
}

static bool queue_all(tw_chain *chain) {
    tw_cursor *cursor = chain->outlet->cursor;
    while (chain->link.length) {
        trawl_match match = {.start = tw_chain_start(chain, &chain->link), .end = chain->end};
        const tw_key *key = &chain->source->found.keys->items[chain->link.key];
        while (next_admitted(chain, &key, &match)) {
            if (!push(&cursor->queue, match))
                return false;
            if (cursor->covering)
                return true;
        }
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

static bool beats(trawl_mode mode, const trawl_match *match, const trawl_match *rival) {
    if (match->start != rival->start)
        return match->start < rival->start;
    return (mode == TRAWL_MODE_LONGEST && match->end > rival->end) ||
           match->pattern < rival->pattern;
}

static bool queue_leftmost(tw_chain *chain) {
    tw_cursor *cursor = chain->outlet->cursor;
    tw_queue *queue = &cursor->queue;
    while (chain->link.length) {
        trawl_match match = {.start = tw_chain_start(chain, &chain->link), .end = chain->end};
        const tw_key *key = &chain->source->found.keys->items[chain->link.key];
        if (match.start < cursor->floor) {
            tw_chain_skip_to(chain, cursor->floor);
            continue;
        }
        if (!next_admitted(chain, &key, &match)) {
            if (!tw_chain_next(chain))
                return false;
            continue;
        }
        size_t place = first_reaching(queue, match.start);
        if (place == queue->end || beats(cursor->mode, &match, &queue->matches[place])) {
            queue->end = place;
            return push(queue, match);
        }
        tw_chain_skip_to(chain, queue->matches[place].end);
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

/* Takes every hit with the earliest end. */
static bool take_next_end(const tw_outlet *outlet, tw_source *sources, uint64_t *ends, size_t count,
                          uint64_t end) {
    tw_cursor *cursor = outlet->cursor;
    size_t earlier = cursor->queue.end, chains = 0;
    for (size_t at = 0; at < count; at++) {
        for (; ends[at] == end; ends[at] = next_end(&sources[at])) {
            tw_chain chain = tw_chain_take(outlet, &sources[at], end);
            trawl_boundary boundary = sources[at].part->least_boundary;
            if (boundary && !tw_view_may_end(outlet->view, end, boundary))
                continue;
            chains++;
            if (!(cursor->mode == TRAWL_MODE_ALL ? queue_all : queue_leftmost)(&chain))
                return false;
        }
    }
    if (chains > 1 && cursor->mode == TRAWL_MODE_ALL && cursor->queue.end > earlier + 1)
        sort_matches(cursor->queue.matches + earlier, cursor->queue.end - earlier);
    return true;
}

trawl_status tw_select(const tw_outlet *outlet, tw_source *sources, size_t count) {
    tw_cursor *cursor = outlet->cursor;
    tw_shortcut *shortcut = count == 1 ? tw_shortcut_for(cursor, sources) : NULL;
    for (;;) {
        if (shortcut && !shortcut(cursor, sources))
            return TRAWL_ERROR_MEMORY;
        if (cursor->mode == TRAWL_MODE_ALL && cursor->queue.end >= TW_BATCH_MATCHES) {
            if (tw_deliver(outlet) != TRAWL_OK)
                return TRAWL_STOPPED;
            continue;
        }
        uint64_t ends[TW_MAX_SOURCES], end = UINT64_MAX;
        for (size_t at = 0; at < count; at++) {
            ends[at] = next_end(&sources[at]);
            end = TW_MIN(end, ends[at]);
        }
        if (end == UINT64_MAX)
            return TRAWL_OK;
        if (!take_next_end(outlet, sources, ends, count, end))
            return TRAWL_ERROR_MEMORY;
    }
}
