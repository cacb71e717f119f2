/* Where a match with a word, line or domain boundary may start and end. */
#ifndef TRAWL_TEXT_BOUNDARY_H
#define TRAWL_TEXT_BOUNDARY_H

#include "text/window.h"
#include "trawl.h"

/* A set of boundaries, with the bit 1 << boundary for each. */
typedef unsigned tw_boundaries;

enum {
    TW_NO_BOUNDARY = 1 << TRAWL_BOUNDARY_NONE,
    TW_WORD_BOUNDARY = 1 << TRAWL_BOUNDARY_WORD,
    TW_LINE_BOUNDARY = 1 << TRAWL_BOUNDARY_LINE,
    TW_DOMAIN_BOUNDARY = 1 << TRAWL_BOUNDARY_DOMAIN,
    TW_BOUNDARY_CONTEXT_BYTES = 8, /* on each side of an offset, enough to judge it */
    TW_BYTE_ORDER_MARK = 0xfeff,
    TW_BYTE_ORDER_MARK_BYTES = 3
};

/* Those of `wanted` that let a match start, or end, at an offset. The window must hold the context
 * on that side as far as the text has it, and an end must have its match's last byte. */
tw_boundaries tw_boundaries_at_start(const tw_window *text, uint64_t offset, tw_boundaries wanted);
tw_boundaries tw_boundaries_at_end(const tw_window *text, uint64_t offset, tw_boundaries wanted);

/* Whether the span from `start` to `end` has this boundary at both edges. */
static inline bool tw_boundary_holds(const tw_window *text, uint64_t start, uint64_t end,
                                     trawl_boundary boundary) {
    return tw_boundaries_at_end(text, end, tw_boundaries_at_start(text, start, 1u << boundary));
}

#endif
