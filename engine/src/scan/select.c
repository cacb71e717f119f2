/* Hits are taken in the order of their ends. In the leftmost modes the queue always holds the right
 * answer for the text so far: a new match is dropped if it starts inside a queued one, and
 * otherwise displaces those that do not start before it. */
#include "scan/select.h"

#include "scan/shortcuts.h"

#include <stdlib.h>

enum {
    FEW_MATCHES = 16
};

/* The keys that end at one place, from the longest to the shortest. */
typedef struct chain {
    const tw_source *source;
    const tw_output *outputs; /* NULL if there is only one key */
    tw_output link;           /* its length is 0 after the last */
    uint64_t source_end, end;
} chain;

static uint64_t next_end(const tw_source *source) {
    return source->found.count ? tw_source_offset(source, source->base + source->found.hits->end)
                               : UINT64_MAX;
}

static chain take_hit(tw_source *source, uint64_t end) {
    tw_hit hit = *source->found.hits++;
    source->found.count--;
    chain keys = {.source = source, .source_end = source->base + hit.end, .end = end};
    if (source->found.automaton) {
        keys.outputs = source->found.automaton->outputs;
        keys.link = keys.outputs[hit.what];
    } else {
        keys.link.key = hit.what;
        keys.link.length = tw_key_length(&source->part->keys, hit.what);
    }
    return keys;
}

static uint64_t start_of(const chain *keys, const tw_output *link) {
    return tw_source_offset(keys->source, keys->source_end - link->length);
}

/* Moves on to the longest key that starts at `least` or later. */
static void skip_to(chain *keys, uint64_t least) {
    if (!keys->outputs) {
        keys->link.length = 0;
        return;
    }
    do {
        const tw_output *far = &keys->outputs[keys->link.leap];
        keys->link = start_of(keys, far) < least ? *far : keys->outputs[keys->link.shorter];
    } while (keys->link.length && start_of(keys, &keys->link) < least);
}

static bool is_admitted(const tw_outlet *outlet, const tw_part *part, const trawl_match *match) {
    const tw_cursor *cursor = outlet->cursor;
    const tw_view *view = outlet->view;
    if (!tw_tag_filter_admits(&cursor->tags, cursor->set->list, match->pattern))
        return false;
    if (part->folding && part->folding->has_stray_bytes &&
        (tw_view_character_start(view, match->start) != match->start ||
         tw_view_character_start(view, match->end) != match->end))
        return false;
    trawl_boundary boundary = tw_list_boundary(cursor->set->list, match->pattern);
    return tw_view_may_start(view, match->start, boundary) &&
           tw_view_may_end(view, match->end, boundary);
}

/* Sets the match's pattern to the first one admitted among `*key` and the keys equal to it, and
 * moves `*key` past that one: to NULL after the last. */
TW_INLINE bool next_admitted(const tw_outlet *outlet, const tw_part *part, const tw_key **key,
                             trawl_match *match) {
    while (*key) {
        match->pattern = (*key)->pattern;
        *key = (*key)->repeated ? *key + 1 : NULL;
        if (!outlet->cursor->screens || is_admitted(outlet, part, match))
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

static bool queue_all(const tw_outlet *outlet, chain *keys) {
    const tw_part *part = keys->source->part;
    while (keys->link.length) {
        trawl_match match = {.start = start_of(keys, &keys->link), .end = keys->end};
        const tw_key *key = &part->keys.items[keys->link.key];
        while (next_admitted(outlet, part, &key, &match)) {
            if (!push(&outlet->cursor->queue, match))
                return false;
            if (outlet->cursor->covering)
                return true;
        }
        keys->link = keys->outputs ? keys->outputs[keys->link.shorter] : (tw_output){0};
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

static bool queue_leftmost(const tw_outlet *outlet, chain *keys) {
    tw_cursor *cursor = outlet->cursor;
    tw_queue *queue = &cursor->queue;
    const tw_part *part = keys->source->part;
    while (keys->link.length) {
        trawl_match match = {.start = start_of(keys, &keys->link), .end = keys->end};
        const tw_key *key = &part->keys.items[keys->link.key];
        if (match.start < cursor->floor) {
            skip_to(keys, cursor->floor);
            continue;
        }
        size_t place = first_reaching(queue, match.start);
        const trawl_match *rival = place < queue->end ? &queue->matches[place] : NULL;
        bool is_inside = rival && rival->start < match.start;
        if (!is_inside && !next_admitted(outlet, part, &key, &match)) {
            skip_to(keys, match.start + 1);
        } else if (rival && !beats(cursor->mode, &match, rival)) {
            skip_to(keys, rival->end);
        } else {
            queue->end = place;
            return push(queue, match);
        }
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
            chain keys = take_hit(&sources[at], end);
            trawl_boundary boundary = sources[at].part->least_boundary;
            if (boundary && !tw_view_may_end(outlet->view, end, boundary))
                continue;
            chains++;
            if (!(cursor->mode == TRAWL_MODE_ALL ? queue_all : queue_leftmost)(outlet, &keys))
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
        uint64_t ends[TW_MAX_PARTS], end = UINT64_MAX;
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
