/* The findings on standard output. */
#ifndef EXPLAIN_WRITERS_H
#define EXPLAIN_WRITERS_H

#include "explain/findings.h"

void write_for_people(const findings *found);
void write_single_for_people(const findings *found);
bool write_json(const findings *found);

#endif
