/* Comparing the engine with the reference under random configurations, options and chunkings. */
#ifndef TRAWL_TESTS_COMPARE_H
#define TRAWL_TESTS_COMPARE_H

#include "support/problem.h"

/* The seed decides the choices. A text with too many occurrences is cut short. On a difference,
 * prints the smallest problem that it can find that still shows one, and returns false. */
bool compare_at_random(problem task, uint64_t seed);

#endif
