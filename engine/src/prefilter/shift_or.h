/* Building the screen of simd/screen_shift_or.h. */
#ifndef TRAWL_PREFILTER_SHIFT_OR_H
#define TRAWL_PREFILTER_SHIFT_OR_H

#include "prefilter/design.h"

/* Fails only when out of memory or cancelled. */
tw_screen_builder tw_shift_or_build;

/* A guess at the candidates for each position. */
float tw_shift_or_pass_rate(tw_census keys, const tw_model *model);

#endif
