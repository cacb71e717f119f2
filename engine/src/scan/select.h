/* From the hits of a block to queued matches: boundaries, tags, exceptions and the mode. */
#ifndef TRAWL_SCAN_SELECT_H
#define TRAWL_SCAN_SELECT_H

#include "scan/deliver.h"

/* Uses up the sources. It delivers whenever a batch is full and final. Returns TRAWL_OK,
 * TRAWL_STOPPED or TRAWL_ERROR_MEMORY. */
trawl_status tw_select(const tw_call *call, tw_source *sources, size_t count);

#endif
