/* The subcommands that work both in this process and on a server. */
#ifndef COMMAND_SUBCOMMANDS_H
#define COMMAND_SUBCOMMANDS_H

#include "base/messages.h"

subcommand_main scan_main;
subcommand_main grep_main;
subcommand_main replace_main;
subcommand_main redact_main;
subcommand_main compile_main;

#endif
