/* The figures of a load run, on standard output. */
#ifndef REMOTE_LOAD_REPORT_H
#define REMOTE_LOAD_REPORT_H

#include "remote/load/plan.h"
#include "remote/load/tally.h"

void load_report_text(const load_plan *plan, const load_tally *tally);
void load_report_json(const load_plan *plan, const load_tally *tally);

#endif
