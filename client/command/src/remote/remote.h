/* What trawl-remote adds to the trawl command. */
#ifndef REMOTE_REMOTE_H
#define REMOTE_REMOTE_H

#include "base/messages.h"

subcommand_main sets_main;
subcommand_main load_main;
subcommand_main health_main;

#endif
