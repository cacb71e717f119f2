/* A cursor is the progress of one scan through one input. A one-shot scan shows it the whole input
 * at once, and a stream shows it one window after another. Its offsets are those of the input. */
#ifndef TRAWL_SCAN_CURSOR_H
#define TRAWL_SCAN_CURSOR_H

#include "scan/pipeline.h"
#include "text/units.h"
#include "json/outline.h"

/* Matches on their way to the caller, with an id in place of each pattern. Those of the leftmost
 * modes wait here until no later match can displace them. */
typedef struct tw_queue {
    trawl_match *matches;
    size_t first, end, capacity;
} tw_queue;

typedef struct tw_cursor {
    const trawl_set *set;
    trawl_mode mode;
    trawl_unit unit;
    uint64_t max_matches;
    tw_tag_filter tags;
    bool rewrites;      /* its matches are rewritten, which in JSON needs the token of each */
    bool covering;      /* of the matches with one end, only the longest is wanted */
    bool rejects;       /* a hit may be no match */
    bool may_repeat;    /* two hits may be one match */
    unsigned variant;   /* of the automata */
    uint64_t selection; /* equal in two scans only if their tags are the same */

    uint64_t read;         /* the layers have been offered the input before this */
    uint64_t position;     /* every match that ends here or earlier has been seen */
    uint64_t barrier;      /* no match that ends later starts before this */
    uint64_t keep;         /* the input before this will not be read again */
    uint64_t floor;        /* in the leftmost modes, the end of the last match delivered */
    uint64_t matches_left; /* that may still be delivered */
    tw_queue queue;
    tw_pipeline pipeline;
    tw_outline *outline; /* NULL unless the input is decoded as JSON */
    tw_units units;
} tw_cursor;

/* The automata can leave out hits for a leftmost mode only if every hit is a match. Pruning goes by
 * ids, and would let a pattern's plain form displace a longer one. */
static inline unsigned tw_variant_for(const trawl_set *set, trawl_mode mode, bool rejects) {
    if (mode == TRAWL_MODE_ALL || rejects || (mode == TRAWL_MODE_FIRST && set->ids.shift))
        return 0;
    return (mode == TRAWL_MODE_FIRST ? TW_VARIANT_PRUNED : 0) |
           (set->key_set_count == 1 ? TW_VARIANT_LEFTMOST : 0);
}

/* Whether options ask for nothing but a mode and a limit, and need no checking. */
static inline bool tw_options_are_simple(const trawl_scan_options *options) {
    return !options || (options->struct_size == sizeof *options &&
                        (unsigned)options->mode <= TRAWL_MODE_FIRST &&
                        !(options->unit | options->tag_count | options->decode));
}

/* Takes the options, which may be NULL, and starts an input. The cursor is zeroed but for its set,
 * or was used before. */
trawl_status tw_cursor_open(tw_cursor *cursor, const trawl_scan_options *options,
                            trawl_error *error);

/* Starts another input with the same options. */
void tw_cursor_rewind(tw_cursor *cursor);

void tw_cursor_free(tw_cursor *cursor);
size_t tw_cursor_bytes(const tw_cursor *cursor);

#endif
