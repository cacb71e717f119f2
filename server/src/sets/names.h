/* A set's name. It is safe as a file's name, in a log and in a URL. */
#ifndef SERVER_SETS_NAMES_H
#define SERVER_SETS_NAMES_H

#include "base/failure.h"

enum {
    MAX_NAME_BYTES = 128
};

/* `field` is what the message calls the name. */
bool name_check(const char *name, const char *field, failure *why);

#endif
