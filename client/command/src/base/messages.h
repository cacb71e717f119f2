/* Exit statuses, and messages on standard error. Pass users' text through text_show. */
#ifndef COMMAND_MESSAGES_H
#define COMMAND_MESSAGES_H

#include "common/failure.h"

enum {
    EXIT_OK = 0,
    EXIT_NO_MATCH = 1,
    EXIT_TROUBLE = 2
};

/* argv[0] is the subcommand's name. Returns the exit status. */
typedef int subcommand_main(int argc, char **argv);

/* Prints "trawl: ", the message and a newline, and returns false. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

#endif
