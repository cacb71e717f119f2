/* The command line of a subcommand. */
#ifndef COMMAND_OPTIONS_H
#define COMMAND_OPTIONS_H

#include "common/options.h"
#include "common/suggestion.h"

/* Reads the arguments as options_read does, and returns true to go on. Otherwise it has printed the
 * help or a complaint, and `*status` is the exit status. */
bool options_parse(const command_syntax *syntax, int argc, char **argv, string_list *operands,
                   int *status);

/* Complains of an unknown command, and returns the exit status. `parent` is "", or what was typed
 * before the command, such as "sets ". */
int refuse_command(const char *parent, const char *name, const suggestion *best);

#endif
