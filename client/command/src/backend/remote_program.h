/* The step from `trawl` to `trawl-remote`. */
#ifndef COMMAND_REMOTE_PROGRAM_H
#define COMMAND_REMOTE_PROGRAM_H

#include "backend/backend.h"

typedef struct remote_support {
    const backend *backend;
    subcommand_main *sets;
    subcommand_main *load;
    subcommand_main *health;
} remote_support;

void remote_program_init(char **argv, const remote_support *remote);

/* In `trawl` this starts over as `trawl-remote`, so call it before reading any input. It returns
 * there only if that fails: with NULL, after a complaint. */
const remote_support *remote_program_require(void);

#endif
