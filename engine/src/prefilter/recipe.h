/* Choosing screens for keys that have nothing in common, from their lengths and the model alone. */
#ifndef TRAWL_PREFILTER_RECIPE_H
#define TRAWL_PREFILTER_RECIPE_H

#include "prefilter/design.h"

/* One screen for all keys, or two, so that a few short keys need not slow down the long ones. */
typedef struct tw_recipe {
    unsigned cut; /* keys below this length go to `shorter`; 0 if all go to `longer` */
    tw_design shorter, longer;
} tw_recipe;

typedef struct tw_estimate {
    tw_recipe recipe;
    float screening; /* picoseconds for each byte, if nothing passes */
    float total;     /* with the candidates; only for comparing recipes */
} tw_estimate;

/* The model can be far off, so `caution` multiplies the candidates that it predicts. A `strategy`
 * other than AUTO limits the kinds of screen. */
tw_estimate tw_recipe_choose(const tw_split_keys *splits, const tw_planner *planner, float caution,
                             trawl_strategy strategy);

#endif
