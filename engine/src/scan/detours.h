/* Ways past the keys that boundaries and tags are sure to reject.
 *
 * Thousands of nested keys can end at every byte and all be rejected. But the tags stay the same,
 * an end is one of three kinds, and what precedes a shorter key lies inside the longer one. So the
 * next output that is worth a look depends only on the output before it and the kind of end, and is
 * worked out once. */
#ifndef TRAWL_SCAN_DETOURS_H
#define TRAWL_SCAN_DETOURS_H

#include "trawl.h"

#define TW_NO_DETOUR UINT32_MAX

typedef struct tw_detour {
    uint64_t generation;                    /* of the automaton */
    uint64_t tags_generation;               /* of the scan's tags */
    uint32_t next[TRAWL_BOUNDARY_LINE + 1]; /* by the strictest boundary that the end satisfies */
} tw_detour;

/* One for each output. Starts zeroed. */
typedef struct tw_detours {
    tw_detour *items;
    size_t capacity;
} tw_detours;

#endif
