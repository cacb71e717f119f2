/* Which boundaries hold at the edges of a hit. None does if no match at all may have that edge. */
#ifndef TRAWL_SCAN_EDGES_H
#define TRAWL_SCAN_EDGES_H

#include "scan/pass.h"

/* For a pass whose text is folded. */
tw_boundaries tw_folded_edge(const tw_source *source, const tw_window *input, uint64_t offset,
                             tw_boundaries wanted, bool is_end);

/* Away from edits, and before ASCII, folding puts nothing in the way of a match. */
static inline bool tw_is_free_edge(const tw_source *source, uint64_t offset, tw_boundaries wanted) {
    return wanted == TW_NO_BOUNDARY && tw_view_is_even_at(&source->pass->layer->view, offset) &&
           *tw_window_at(source->text, offset) < 0x80;
}

static inline tw_boundaries tw_edge_at_start(const tw_source *source, const tw_window *input,
                                             uint64_t offset, tw_boundaries wanted) {
    const tw_part *part = source->pass->part;
    if (!part->looks_around || !wanted ||
        (part->folding && tw_is_free_edge(source, offset, wanted)))
        return wanted;
    return part->folding ? tw_folded_edge(source, input, offset, wanted, false)
                         : tw_boundaries_at_start(source->text, offset, wanted);
}

/* Tests all the part's boundaries. */
static inline tw_boundaries tw_edge_at_end(const tw_source *source, const tw_window *input,
                                           uint64_t offset) {
    const tw_part *part = source->pass->part;
    if (!part->looks_around || (part->folding && tw_is_free_edge(source, offset, part->boundaries)))
        return TW_NO_BOUNDARY;
    return part->folding ? tw_folded_edge(source, input, offset, part->boundaries, true)
                         : tw_boundaries_at_end(source->text, offset, part->boundaries);
}

#endif
