/* Putting hits into the order of their ends. */
#ifndef TRAWL_PREFILTER_SORT_HITS_H
#define TRAWL_PREFILTER_SORT_HITS_H

#include "keys/keys.h"

/* `spare` has room for as many. */
void tw_sort_hits(tw_hit *hits, size_t count, tw_hit *spare);

#endif
