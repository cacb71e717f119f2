/* The work of `trawl grep` on each input. The plan's settings are a grep_settings. */
#ifndef COMMAND_GREP_REPORTER_H
#define COMMAND_GREP_REPORTER_H

#include "run/job.h"

extern const reporter grep_reporter;

#endif
