/* Puts the parts together, and runs them until a signal ends it. */
#ifndef SERVER_DAEMON_H
#define SERVER_DAEMON_H

#include "config/config.h"

/* False if it could not start. */
bool daemon_run(const config *settings, failure *why);

#endif
