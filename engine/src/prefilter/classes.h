/* Building the screen of simd/screen_classes.h, for keys that are aligned already. */
#ifndef TRAWL_PREFILTER_CLASSES_H
#define TRAWL_PREFILTER_CLASSES_H

#include "prefilter/design.h"

/* Allocates nothing, and returns false only if the keys do not suit the screen. */
tw_screen_builder tw_classes_build;

#endif
