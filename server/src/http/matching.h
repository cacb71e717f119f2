/* The routes that scan or rewrite a text. */
#ifndef SERVER_HTTP_MATCHING_H
#define SERVER_HTTP_MATCHING_H

#include "rpc/rpc.h"

/* With the set that the path names. */
rpc_handler route_scan, route_scan_batch, route_replace, route_redact;

/* With a list that comes in the same form as the text, and is forgotten afterwards. */
rpc_handler route_try_scan, route_try_replace, route_try_redact;

#endif
