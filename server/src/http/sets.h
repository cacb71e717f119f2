/* The routes that describe and change sets. */
#ifndef SERVER_HTTP_SETS_H
#define SERVER_HTTP_SETS_H

#include "rpc/rpc.h"

rpc_handler route_list_sets, route_get_set, route_put_set, route_patch_set, route_delete_set;

#endif
