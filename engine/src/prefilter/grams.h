/* Building the screen of simd/screen_grams.h. */
#ifndef TRAWL_PREFILTER_GRAMS_H
#define TRAWL_PREFILTER_GRAMS_H

#include "prefilter/design.h"

/* Fails only when out of memory or cancelled. */
tw_screen_builder tw_grams_build;

/* A guess at the share of positions that would pass. */
float tw_grams_pass_rate(tw_census keys, tw_design design, const tw_model *model);

#endif
