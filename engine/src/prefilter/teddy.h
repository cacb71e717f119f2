/* Building the screen of simd/screen_teddy.h. */
#ifndef TRAWL_PREFILTER_TEDDY_H
#define TRAWL_PREFILTER_TEDDY_H

#include "prefilter/design.h"

/* Fails only when out of memory or cancelled. */
tw_screen_builder tw_teddy_build;

/* A guess at the share of positions that would pass. */
float tw_teddy_pass_rate(tw_census keys, tw_design design, const tw_planner *planner);

#endif
