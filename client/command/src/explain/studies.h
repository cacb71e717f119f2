/* Each study fills in a part of the findings, and returns false when memory runs out. They run in
 * this order, and each may use what those before it found. */
#ifndef EXPLAIN_STUDIES_H
#define EXPLAIN_STUDIES_H

#include "explain/findings.h"

bool study_set(findings *found);
bool study_sample(findings *found);
bool study_misses(findings *found);
bool study_matchers(findings *found);
bool study_single(findings *found);

#endif
