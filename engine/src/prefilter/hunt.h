/* The search of one block by prefilters: what they work with, and what they have found and spent.
 */
#ifndef TRAWL_PREFILTER_HUNT_H
#define TRAWL_PREFILTER_HUNT_H

#include "prefilter/costs.h"

enum {
    /* Up to this many positions at an edge of the text are screened in one padded copy. */
    TW_MAX_COPIED_POSITIONS = 768,
    TW_COPY_MARGIN = 64
};

/* Memory that a scanner lends. Most of its pages are never touched. */
typedef struct tw_workspace {
    _Alignas(64) uint8_t padded[TW_COPY_MARGIN + TW_MAX_COPIED_POSITIONS + TW_MAX_AHEAD + 64];
    size_t close_probing_bytes; /* for which runs of one byte are still looked for closely */
    tw_screen_room room;
    tw_hit hits[TW_BLOCK_BYTES + 1], spare_hits[TW_BLOCK_BYTES];
} tw_workspace;

static inline void tw_workspace_init(tw_workspace *workspace) {
    memset(workspace->padded, 0, sizeof workspace->padded);
    workspace->close_probing_bytes = 0;
    workspace->room.rare_bytes_were_dense = workspace->room.teddy_was_dense = false;
}

typedef struct tw_hunt {
    const tw_tier *tier;
    const tw_costs *costs;
    tw_workspace *workspace;
    const tw_block *block;
    int64_t budget; /* picoseconds that are left; the hunt is given up when it is below 0 */
    size_t hit_count;
    size_t base;          /* in the text, of position 0 of the candidates that are being verified */
    uint64_t *candidates; /* a count to add to */
} tw_hunt;

#endif
