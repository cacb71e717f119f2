/* From the hits of a block to queued matches: boundaries, tags and the mode, for every strategy. */
#ifndef TRAWL_SCAN_SELECT_H
#define TRAWL_SCAN_SELECT_H

#include "scan/deliver.h"

/* One part's hits, of which there is at least one. */
typedef struct tw_source {
    const tw_part *part;
    const tw_folded *folded; /* NULL unless the part's text is folded */
    uint64_t base;           /* the offset in that text from which the ends count */
    tw_found found;
} tw_source;

/* The offset in the input of one in the source's text. */
static inline uint64_t tw_source_offset(const tw_source *source, uint64_t offset) {
    return source->folded ? tw_folded_to_original(source->folded, offset) : offset;
}

/* Uses up the sources. In mode ALL it delivers whenever a batch is full. Returns TRAWL_OK,
 * TRAWL_STOPPED or TRAWL_ERROR_MEMORY. */
trawl_status tw_select(const tw_outlet *outlet, tw_source *sources, size_t count);

#endif
