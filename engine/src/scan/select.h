/* From the hits of a block to queued matches: boundaries, tags and the mode, for every strategy. */
#ifndef TRAWL_SCAN_SELECT_H
#define TRAWL_SCAN_SELECT_H

#include "scan/chain.h"

/* Uses up the sources. In mode ALL it delivers whenever a batch is full. Returns TRAWL_OK,
 * TRAWL_STOPPED or TRAWL_ERROR_MEMORY. */
trawl_status tw_select(const tw_outlet *outlet, tw_source *sources, size_t count);

#endif
