/* Exceptions matter only where there is a match, so they are sought only there: an exception that
 * covers a match ends no earlier than it, and at most a longest exception after its start. On text
 * with few matches they cost nothing. Where matches are dense, each search reads twice as far as
 * the last, so that it becomes one more pass over the text. */
#include "scan/exceptions.h"

#include "base/memory.h"
#include "scan/chain.h"
#include "unicode/loose.h"

enum {
    NEARBY_BYTES = 128 /* reading so much costs about as much as beginning a search */
};

/* A span ends no earlier than those before it, so it replaces those that do not start earlier. */
static bool add_cover(tw_covers *covers, trawl_span span) {
    while (covers->end > covers->first && covers->spans[covers->end - 1].start >= span.start)
        covers->end--;
    size_t live = covers->end - covers->first;
    if (covers->first > live) {
        memmove(covers->spans, covers->spans + covers->first, live * sizeof span);
        covers->first = 0;
        covers->end = live;
    }
    trawl_span *spans = tw_grow(covers->spans, &covers->capacity, covers->end + 1, sizeof span);
    if (!spans)
        return false;
    covers->spans = spans;
    spans[covers->end++] = span;
    return true;
}

/* Of each hit, only the longest exception that is admitted matters. */
static bool collect_covers(const tw_call *call, tw_source *source) {
    while (source->found.count) {
        uint64_t end = tw_source_next_end(source);
        tw_chain chain = tw_chain_take(call, source);
        while (chain.link.length && tw_chain_admitted(&chain, chain.link.key, chain.link.key,
                                                      tw_chain_edges(&chain)) == TW_NO_KEY)
            if (!tw_chain_next(&chain))
                return false;
        if (chain.link.length && !add_cover(&source->pass->covers[source->key_set],
                                            (trawl_span){tw_chain_start(&chain, &chain.link), end}))
            return false;
    }
    return true;
}

static bool search_around(const tw_call *call, tw_pass *pass, uint64_t start, uint64_t end) {
    const tw_window *text = tw_layer_text(pass->layer, call->input);
    uint64_t needed = start;
    if (pass->layer) /* an exception that starts anywhere in an escape covers all of it */
        needed = tw_layer_offset(pass->layer, start, tw_pass_first_start(pass), pass->decidable) +
                 TW_MAX_LOOSE_BYTES;
    needed = TW_MIN(needed + pass->part->longest, pass->decidable);
    if (needed <= pass->position)
        return true;
    uint64_t from = tw_layer_offset(pass->layer, end - 1, pass->position, pass->decidable);
    bool is_near = from - pass->position < TW_MAX(NEARBY_BYTES, pass->part->longest);
    pass->stride = is_near ? TW_MIN(2 * pass->stride + NEARBY_BYTES, TW_BLOCK_BYTES) : 0;
    pass->position = from;
    needed = TW_MIN(TW_MAX(needed, from + pass->stride), pass->decidable);
    while (pass->position < needed) {
        tw_source sources[TW_MAX_KEY_SETS];
        uint64_t to = TW_MIN(needed, pass->position + TW_BLOCK_BYTES);
        const tw_source *sources_end =
            tw_pass_search(pass, tw_scanner_worker(call->scanner, pass), call->cursor->set->tier,
                           text, to, (tw_narrowing){0}, sources);
        if (!sources_end)
            return false;
        for (tw_source *source = sources; source < sources_end; source++)
            if (!collect_covers(call, source))
                return false;
    }
    return true;
}

/* Of the covers that reach the end, the first starts earliest. */
static bool is_covered(tw_covers *covers, uint64_t start, uint64_t end) {
    while (covers->first < covers->end && covers->spans[covers->first].end < end)
        covers->first++;
    return covers->first < covers->end && covers->spans[covers->first].start <= start;
}

/* A quick look, where the span's place in the pass's text is easy to find. */
static inline bool may_be_covered(const tw_call *call, const tw_pass *pass, uint64_t start,
                                  uint64_t end) {
    const tw_layer *layer = pass->layer;
    if (!pass->part->pieces.bits || (layer && tw_layer_has_edits(layer->source)))
        return true;
    if (layer && layer->view.edit_count) {
        if (!layer->rule.folding)
            return true;
        start = tw_view_offset_of(&layer->view, start);
        end = tw_view_offset_of(&layer->view, end);
    }
    const tw_window *text = tw_layer_text(layer, call->input);
    return start < text->start ||
           tw_pieces_may_cover(&pass->part->pieces, text->bytes, text->end - text->start,
                               start - text->start, end - text->start);
}

tw_verdict tw_judge_by_exceptions(const tw_call *call, uint64_t start, uint64_t end) {
    const tw_pipeline *pipeline = &call->cursor->pipeline;
    for (size_t at = pipeline->pattern_pass_count; at < pipeline->pass_count; at++) {
        tw_pass *pass = &pipeline->passes[at];
        if (!may_be_covered(call, pass, start, end))
            continue;
        if (!search_around(call, pass, start, end))
            return TW_OUT_OF_MEMORY;
        for (size_t key_set = 0; key_set < pass->part->key_set_count; key_set++)
            if (is_covered(&pass->covers[key_set], start, end))
                return TW_DROP;
    }
    return TW_KEEP;
}
