/* Choosing the bytes that a rare-byte sieve compares. */
#ifndef TRAWL_FILTER_RARE_H
#define TRAWL_FILTER_RARE_H

#include "filter/model.h"
#include "filter/sieve.h"

/* For a window of up to TW_RARE_WINDOW bytes. Returns the share of positions that pass. */
float tw_rare_fill(tw_rare_sieve *sieve, const tw_model *model, const uint8_t *window, size_t size);

#endif
