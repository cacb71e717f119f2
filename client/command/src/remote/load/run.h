/* Drives the sessions of a load run, on the plan's threads, until all are over. */
#ifndef REMOTE_LOAD_RUN_H
#define REMOTE_LOAD_RUN_H

#include "remote/load/session.h"

bool load_run(const load_plan *plan, load_session **sessions, load_tally *total, failure *why);

#endif
