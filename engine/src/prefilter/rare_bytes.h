/* Building the screen of simd/screen_rare_bytes.h, for keys that are aligned already. */
#ifndef TRAWL_PREFILTER_RARE_BYTES_H
#define TRAWL_PREFILTER_RARE_BYTES_H

#include "prefilter/design.h"

/* Allocates nothing, and returns false only if the keys do not suit the screen. */
tw_screen_builder tw_rare_bytes_build;

#endif
