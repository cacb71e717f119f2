#include "scan/chain.h"

#include "base/memory.h"
#include "base/utf8.h"

enum {
    SHORT_CHAIN = 8 /* not worth a detour */
};

bool tw_chain_admits(const tw_chain *chain, const trawl_match *match) {
    const tw_cursor *cursor = chain->outlet->cursor;
    const tw_view *view = chain->outlet->view;
    const tw_folding *folding = chain->source->part->folding;
    if (!tw_tag_filter_admits(&cursor->tags, cursor->set->list, match->pattern))
        return false;
    if (folding && folding->has_stray_bytes &&
        (tw_view_character_start(view, match->start) != match->start ||
         tw_view_character_start(view, match->end) != match->end))
        return false;
    trawl_boundary boundary = tw_list_boundary(cursor->set->list, match->pattern);
    return tw_view_may_start(view, match->start, boundary) &&
           tw_view_may_end(view, match->end, boundary);
}

static void move_to(tw_chain *chain, uint32_t output) {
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

/* Whether the text from `known` to `start` holds all that a boundary at `start` depends on. */
static bool settles_boundary(const tw_view *view, uint64_t known, uint64_t start,
                             trawl_boundary boundary) {
    if (boundary != TRAWL_BOUNDARY_WORD || start - known >= TW_UTF8_MAX_BYTES)
        return true;
    while (known < start && tw_utf8_is_continuation(*tw_view_at(view, known)))
        known++;
    return known < start;
}

/* True if a shorter key is rejected wherever the chain's current key occurs with such an end. */
static bool is_always_rejected(const tw_chain *chain, const tw_output *shorter,
                               trawl_boundary end_kind) {
    const tw_cursor *cursor = chain->outlet->cursor;
    const tw_view *view = chain->outlet->view;
    uint64_t known = tw_chain_start(chain, &chain->link), start = tw_chain_start(chain, shorter);
    const tw_key *key = &chain->source->found.keys->items[shorter->key];
    do {
        trawl_boundary boundary = tw_list_boundary(cursor->set->list, key->pattern);
        if (boundary <= end_kind &&
            tw_tag_filter_admits(&cursor->tags, cursor->set->list, key->pattern) &&
            (!settles_boundary(view, known, start, boundary) ||
             tw_view_may_start(view, start, boundary)))
            return false;
    } while (key++->repeated);
    return true;
}

static uint32_t *detour_from(const tw_chain *chain, uint32_t output, trawl_boundary end_kind) {
    const tw_found *found = &chain->source->found;
    uint64_t tags_generation = chain->outlet->cursor->tags_generation;
    tw_detour *detour = &chain->source->detours->items[output];
    if (detour->generation != found->generation || detour->tags_generation != tags_generation)
        *detour = (tw_detour){
            found->generation, tags_generation, {TW_NO_DETOUR, TW_NO_DETOUR, TW_NO_DETOUR}};
    return &detour->next[end_kind];
}

static bool reserve_detours(tw_detours *detours, size_t count) {
    size_t known = detours->capacity;
    if (count <= known)
        return true;
    tw_detour *items = tw_grow(detours->items, &detours->capacity, count, sizeof *items);
    if (!items)
        return false;
    memset(items + known, 0, (detours->capacity - known) * sizeof *items);
    detours->items = items;
    return true;
}

static bool take_detour(tw_chain *chain) {
    const tw_found *found = &chain->source->found;
    if (!reserve_detours(chain->source->detours, found->automaton->output_count))
        return false;
    /* Only a set that looks around waits for the text after an end. */
    trawl_boundary end_kind =
        chain->outlet->cursor->set->looks_around ? TRAWL_BOUNDARY_LINE : TRAWL_BOUNDARY_NONE;
    while (!tw_view_may_end(chain->outlet->view, chain->end, end_kind))
        end_kind--;
    uint32_t *detour = detour_from(chain, chain->output, end_kind);
    if (*detour == TW_NO_DETOUR) {
        uint32_t next = chain->link.shorter;
        while (next != TW_NO_OUTPUT && is_always_rejected(chain, &chain->outputs[next], end_kind)) {
            uint32_t further = *detour_from(chain, next, end_kind);
            next = further == TW_NO_DETOUR ? chain->outputs[next].shorter : further;
        }
        *detour = next;
    }
    move_to(chain, *detour);
    return true;
}

bool tw_chain_next(tw_chain *chain) {
    if (chain->link.rank > SHORT_CHAIN && chain->outlet->cursor->screens)
        return take_detour(chain);
    move_to(chain, chain->link.shorter);
    return true;
}
