/* Filling the tables of a shuffle sieve. */
#ifndef TRAWL_FILTER_SHUFFLE_H
#define TRAWL_FILTER_SHUFFLE_H

#include "filter/model.h"
#include "filter/sieve.h"

/* Shares the members out among the buckets of a sieve whose width is set, so that little text
 * passes. Returns the expected share of positions that do, or -1 when out of memory. */
float tw_shuffle_fill(tw_shuffle_sieve *sieve, tw_lookup_kind kind, const tw_model *model,
                      const tw_member *members, size_t count, bool thorough);

#endif
