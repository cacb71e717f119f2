/* The plain way is to try each key of a chain. But with nested patterns, such as "a", "a a", "a a
 * a" and so on, thousands of keys end at every byte, and hardly any gives a match. Two things about
 * them need working out only once, and are kept in a skip link for each output of the automaton.
 *
 * Rejection. The text before a shorter key lies inside the longer one, and the scan's tags stay the
 * same. So the next key that boundaries and tags may admit depends only on the key before it and on
 * which boundaries hold at the end.
 *
 * Losing. In mode FIRST, a key that has lost to a prefix of itself will lose wherever it occurs,
 * since the prefix and the text that decides its boundary are there too. */
#include "scan/chain.h"

#include "base/memory.h"

#define NO_LINK UINT32_MAX

enum {
    SHORT_CHAIN = 2 /* trying so many keys costs less than keeping their links */
};

static inline void count_step(const tw_chain *chain) {
    chain->call->scanner->stats.selection_steps++;
}

uint32_t tw_chain_find_admitted(const tw_chain *chain, uint32_t first, uint32_t from,
                                tw_boundaries edges) {
    const tw_cursor *cursor = chain->call->cursor;
    const tw_ids ids = cursor->set->ids;
    const tw_source *source = chain->source;
    const tw_key *keys = source->found.keys->items;
    /* The index takes a search for each of the scan's tags. */
    const size_t tries = TW_FEW_DUPLICATES + cursor->tags.count;
    for (uint32_t key = from; key - from < tries; key++) {
        count_step(chain);
        uint32_t id = keys[key].pattern;
        if ((edges >> tw_id_boundary(ids, id) & 1) &&
            tw_tag_filter_admits(&cursor->tags, ids.list, tw_id_pattern(ids, id)))
            return key;
        if (!keys[key].repeated)
            return TW_NO_KEY;
    }
    return tw_duplicates_next(&source->pass->part->duplicates[source->key_set], first, from, edges,
                              &cursor->tags);
}

static void move_to(tw_chain *chain, uint32_t output) {
    count_step(chain);
    chain->output = output;
    chain->link = chain->outputs ? chain->outputs[output] : (tw_output){0};
}

void tw_chain_skip_to(tw_chain *chain, uint64_t least) {
    do {
        bool leaps =
            chain->outputs && tw_chain_start(chain, &chain->outputs[chain->link.leap]) < least;
        move_to(chain, leaps ? chain->link.leap : chain->link.shorter);
    } while (chain->link.length && tw_chain_start(chain, &chain->link) < least);
}

/* Whether skip links pay, and hold. Loose case tests boundaries in its source, which the key's
 * bytes stand for only where no character was read as one of another class. */
static bool uses_skip_links(const tw_chain *chain) {
    const tw_pass *pass = chain->source->pass;
    if (chain->link.rank <= SHORT_CHAIN || !chain->call->cursor->rejects)
        return false;
    return pass->part->method != TW_BY_LOOSE_CASE ||
           (!(pass->part->boundaries & TW_LINE_BOUNDARY) &&
            pass->layer->view.regular_from <= chain->text_end - chain->link.length);
}

/* An exception, or a JSON token's end, could take the prefix away and leave the longer key. */
static bool can_always_lose(const tw_cursor *cursor) {
    return cursor->mode == TRAWL_MODE_FIRST && !cursor->set->has_exceptions &&
           !cursor->pipeline.decode;
}

static bool reserve_links(const tw_chain *chain) {
    tw_skip_links *links = chain->source->skip_links;
    size_t known = links->capacity, count = chain->source->found.automaton->output_count;
    if (count <= known)
        return true;
    tw_skip_link *items = tw_grow(links->items, &links->capacity, count, sizeof *items);
    if (!items)
        return false;
    memset(items + known, 0xff, (links->capacity - known) * sizeof *items);
    links->items = items;
    return true;
}

static tw_skip_link *link_of(const tw_chain *chain, uint32_t output) {
    const tw_cursor *cursor = chain->call->cursor;
    const uint64_t generation = chain->source->found.generation;
    const uint64_t selection = 2 * cursor->selection + can_always_lose(cursor);
    tw_skip_link *link = &chain->source->skip_links->items[output];
    if (link->generation != generation || link->selection != selection) {
        *link = (tw_skip_link){.generation = generation, .selection = selection};
        memset(link->next, 0xff, sizeof link->next);
    }
    return link;
}

/* Whether the text from `known` to `start` holds all that a boundary at `start` depends on. After a
 * byte-order mark, it also matters whether the input begins there. */
static bool settles_start(const tw_window *text, uint64_t known, uint64_t start) {
    if (start - known >= TW_UTF8_MAX_BYTES)
        return true;
    while (known < start && tw_utf8_is_continuation(*tw_window_at(text, known)))
        known++;
    return known < start && tw_window_before(text, start) != TW_BYTE_ORDER_MARK;
}

/* True if a shorter key is rejected wherever the chain's key occurs with such an end. */
static bool is_always_rejected(const tw_chain *chain, const tw_output *shorter) {
    const tw_source *source = chain->source;
    uint64_t start = chain->text_end - shorter->length;
    tw_boundaries edges = chain->at_end;
    if (settles_start(source->text, chain->text_end - chain->link.length, start))
        edges = tw_edge_at_start(source, chain->call->input, start, edges);
    return tw_chain_admitted(chain, shorter->key, shorter->key, edges) == TW_NO_KEY;
}

static void follow_skip_link(tw_chain *chain) {
    const size_t end_kind = chain->at_end >> 1;
    uint32_t *own = &link_of(chain, chain->output)->next[end_kind];
    bool is_tested = *own != NO_LINK;
    uint32_t next = is_tested ? *own : chain->link.shorter;
    for (; next != TW_NO_OUTPUT; is_tested = false) {
        const tw_skip_link *link = link_of(chain, next);
        if (!link->always_loses && (is_tested || !is_always_rejected(chain, &chain->outputs[next])))
            break;
        count_step(chain);
        next =
            link->next[end_kind] == NO_LINK ? chain->outputs[next].shorter : link->next[end_kind];
    }
    *own = next;
    move_to(chain, next);
}

bool tw_chain_next(tw_chain *chain) {
    if (!uses_skip_links(chain))
        move_to(chain, chain->link.shorter);
    else if (reserve_links(chain))
        follow_skip_link(chain);
    else
        return false;
    return true;
}

/* Whether the rival is a prefix of the chain's key that is admitted wherever that key is. */
static bool is_sure_prefix(const tw_chain *chain, const trawl_match *match,
                           const trawl_match *rival) {
    const tw_pass *pass = chain->source->pass;
    const tw_ids ids = chain->call->cursor->set->ids;
    const tw_boundaries boundaries = pass->part->boundaries;
    if (rival->start != match->start || (boundaries & (boundaries - 1)) ||
        tw_id_encoding(ids, rival->pattern) || tw_id_encoding(ids, match->pattern) ||
        tw_list_kind(ids.list, tw_id_pattern(ids, rival->pattern)) !=
            tw_list_kind(ids.list, tw_id_pattern(ids, match->pattern)))
        return false;
    uint64_t start = chain->text_end - chain->link.length;
    uint64_t rival_end = tw_layer_offset(pass->layer, rival->end, start, chain->text_end);
    return chain->text_end - rival_end >= TW_BOUNDARY_CONTEXT_BYTES;
}

bool tw_chain_yield(tw_chain *chain, const trawl_match *match, const trawl_match *rival) {
    if (can_always_lose(chain->call->cursor) && uses_skip_links(chain)) {
        if (!reserve_links(chain))
            return false;
        tw_skip_link *link = link_of(chain, chain->output);
        link->always_loses = link->always_loses || is_sure_prefix(chain, match, rival);
        if (link->always_loses) {
            follow_skip_link(chain);
            return true;
        }
    }
    tw_chain_skip_to(chain, rival->end);
    return true;
}
