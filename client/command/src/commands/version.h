/* What --version prints. */
#ifndef COMMAND_VERSION_H
#define COMMAND_VERSION_H

#include <stdio.h>

#include "base/messages.h"
#include "trawl.h"

/* Returns the exit status. Scripts take the second word of the one line for the version. */
static inline int print_version(void) {
    printf("trawl " TRAWL_VERSION " (Unicode %s)\n", trawl_unicode_version());
    return EXIT_OK;
}

#endif
