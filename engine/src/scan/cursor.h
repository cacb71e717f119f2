/* A cursor is the progress of one scan through one input. A one-shot scan shows it the whole input
 * at once, and a stream shows it one view after another. */
#ifndef TRAWL_SCAN_CURSOR_H
#define TRAWL_SCAN_CURSOR_H

#include "list/list.h"
#include "plan/set.h"
#include "search/searcher.h"
#include "unicode/folded.h"
#include "unicode/units.h"

enum {
    /* A view must begin this far, and the longest match, before the cursor's position, if it
     * needs its history. */
    TW_CONTEXT_BYTES = 8
};

/* Matches on their way to the caller. Those of the leftmost modes wait here until no later match
 * can displace them. */
typedef struct tw_queue {
    trawl_match *matches;
    size_t first, end, capacity;
} tw_queue;

typedef struct tw_cursor {
    const trawl_set *set;
    trawl_mode mode;
    trawl_unit unit;
    bool covering; /* of the matches with one end, only the longest is wanted */
    bool screens;  /* a boundary or a tag may reject a match */
    unsigned variant;
    uint64_t max_matches;
    tw_tag_filter tags;
    uint64_t tags_generation; /* 0 without tags */

    uint64_t position;  /* every match that ends here or earlier has been seen */
    uint64_t barrier;   /* no match that ends later starts before this */
    uint64_t floor;     /* in the leftmost modes, the end of the last match delivered */
    uint64_t allowance; /* matches that may still be delivered */
    tw_queue queue;
    tw_progress progress[TW_MAX_PARTS];
    tw_folded folded;
    tw_units units;
} tw_cursor;

/* Who gets the matches. */
typedef struct tw_recipient {
    trawl_on_batch on_batch;
    void *context;
} tw_recipient;

/* Takes the options, which may be NULL, and starts an input. The cursor is zeroed but for its set,
 * or was used before. */
trawl_status tw_cursor_open(tw_cursor *cursor, const trawl_scan_options *options,
                            trawl_error *error);

/* Starts another input with the same options. */
void tw_cursor_rewind(tw_cursor *cursor);

void tw_cursor_free(tw_cursor *cursor);
size_t tw_cursor_bytes(const tw_cursor *cursor);

/* False if the next view may begin at the cursor's position. */
static inline bool tw_cursor_needs_history(const tw_cursor *cursor) {
    return cursor->barrier < cursor->position || cursor->set->looks_around || cursor->unit ||
           cursor->folded.bytes;
}

/* Scans as far as the view allows, and delivers what is final. Returns TRAWL_OK, TRAWL_STOPPED or
 * TRAWL_ERROR_MEMORY. */
trawl_status tw_cursor_advance(tw_cursor *cursor, trawl_scanner *scanner, const tw_view *view,
                               tw_recipient recipient);

/* Describes a result of tw_cursor_advance in `error`, and returns it. */
trawl_status tw_cursor_report(trawl_status status, trawl_error *error);

#endif
