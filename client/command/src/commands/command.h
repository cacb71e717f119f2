/* The trawl command, as a library for two programs. `trawl` does not link gRPC, whose libraries
 * take longer to load than most scans take to run. For work on a server it becomes `trawl-remote`,
 * which does, with the same arguments. */
#ifndef COMMAND_COMMAND_H
#define COMMAND_COMMAND_H

#include "backend/remote_program.h"

/* `remote` is NULL in `trawl`. Flushes stdout, and reports a failure to write it. */
int command_main(int argc, char **argv, const remote_support *remote);

#endif
