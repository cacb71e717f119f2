/* The part of an input that is at hand, and what its characters are. Offsets count from the start
 * of the whole input. */
#ifndef TRAWL_UNICODE_VIEW_H
#define TRAWL_UNICODE_VIEW_H

#include "base/bytes.h"
#include "trawl.h"

typedef struct tw_view {
    const uint8_t *bytes;
    uint64_t start, end;
    bool last; /* the input ends here */
} tw_view;

static inline const uint8_t *tw_view_at(const tw_view *view, uint64_t offset) {
    return view->bytes + (offset - view->start);
}

/* The start of the character that `offset` would cut in two, or else `offset`. Before the input's
 * end, a beginning that more bytes could complete counts as a character. */
uint64_t tw_view_character_start(const tw_view *view, uint64_t offset);

/* Whether a match with this boundary may start, or end, at an offset. The view must hold the
 * character on that side, if the input has one. */
bool tw_view_may_start(const tw_view *view, uint64_t offset, trawl_boundary boundary);
bool tw_view_may_end(const tw_view *view, uint64_t offset, trawl_boundary boundary);

#endif
