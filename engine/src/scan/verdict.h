/* The tests that a match must pass in the input, once its boundaries and tags have admitted it. For
 * each, calls come in the order of their ends. */
#ifndef TRAWL_SCAN_VERDICT_H
#define TRAWL_SCAN_VERDICT_H

#include "scan/exceptions.h"

/* Whether its place in JSON lets it be a match. */
static inline bool tw_fits_json(const tw_call *call, const trawl_match *match) {
    tw_cursor *cursor = call->cursor;
    return !cursor->outline || tw_outline_admits(cursor->outline, call->input, match->start,
                                                 match->end, !cursor->rewrites);
}

static inline tw_verdict tw_judge(const tw_call *call, const trawl_match *match) {
    if (!call->cursor->set->has_exceptions)
        return TW_KEEP;
    return tw_judge_by_exceptions(call, match->start, match->end);
}

#endif
