/* Saying in words what was chosen for a set, and why. */
#ifndef TRAWL_PLAN_EXPLAIN_H
#define TRAWL_PLAN_EXPLAIN_H

#include "plan/set.h"

/* Fills in the strategy and the reason. */
void tw_set_explain(trawl_set *set, const trawl_compile_options *options);

#endif
