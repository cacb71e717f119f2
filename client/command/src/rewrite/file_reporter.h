/* The output of replace and redact with --output-dir or --in-place: a file for each input. */
#ifndef COMMAND_REWRITE_FILE_REPORTER_H
#define COMMAND_REWRITE_FILE_REPORTER_H

#include "rewrite/destination.h"
#include "run/job.h"

typedef struct file_settings {
    destinations *places;
} file_settings;

/* The plan's settings are a file_settings. */
extern const reporter file_reporter;

#endif
