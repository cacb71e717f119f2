/* Comparing the search with a plain loop over every key and place. A failure is described on
 * standard error. */
#ifndef TRAWL_TESTS_SEARCH_TRIAL_H
#define TRAWL_TESTS_SEARCH_TRIAL_H

#include "simd/screen.h"
#include "support/dice.h"

/* What the trials have really exercised. */
typedef struct search_tally {
    size_t hits_by_screen[TW_SCREEN_KINDS];
    size_t crowds, learned_plans, handovers;
} search_tally;

/* Plans of random designs, whatever the planner would choose, with no limit on their cost. */
bool try_forced_plans(dice *chance, search_tally *tally);

/* A searcher whose lessons cost so little that it has several within a small text. */
bool try_learning_searcher(dice *chance, search_tally *tally);

#endif
