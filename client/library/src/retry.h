/* Trying an operation again when its server is away. */
#ifndef TRAWL_CLIENT_RETRY_H
#define TRAWL_CLIENT_RETRY_H

#include "call.h"

/* Only for an operation that does no harm when it takes effect twice. */
trawl_client_status tc_retry(tc_route *route, tc_attempt *attempt, void *operation,
                             trawl_client_error *error);

/* For any other operation. */
trawl_client_status tc_try_once(tc_route *route, tc_attempt *attempt, void *operation,
                                trawl_client_error *error);

#endif
