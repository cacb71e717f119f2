/* The step from `trawl` to `trawl-remote`. */
#ifndef COMMAND_REMOTE_PROGRAM_H
#define COMMAND_REMOTE_PROGRAM_H

#include "command/command.h"

void remote_program_init(char **argv, const remote_support *remote);

/* In `trawl` this starts over as `trawl-remote`, so call it before reading any input. It returns
 * there only if that fails: with NULL, after a complaint. */
const remote_support *remote_program_require(void);

#endif
