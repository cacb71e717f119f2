/* Finding out why no server could be reached. */
#ifndef TRAWL_CLIENT_DIAGNOSE_H
#define TRAWL_CLIENT_DIAGNOSE_H

#include "call.h"

/* Returns `status`, the outcome of an operation, and may put a better cause into `error`. */
trawl_client_status tc_diagnose(const tc_route *route, trawl_client_status status,
                                trawl_client_error *error);

#endif
