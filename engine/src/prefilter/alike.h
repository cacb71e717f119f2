/* Building the two screens for keys that are aligned already, and look alike before their anchors:
 * those of simd/screen_rare_bytes.h and simd/screen_classes.h. */
#ifndef TRAWL_PREFILTER_ALIKE_H
#define TRAWL_PREFILTER_ALIKE_H

#include "prefilter/design.h"

/* Allocates nothing, and returns false only if the keys do not suit the screen. */
tw_screen_builder tw_alike_build;

#endif
