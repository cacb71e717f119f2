/* Telling that a server is too old for a request. Protobuf drops the fields that a server does not
 * know, so without this it would store an exception as a pattern, or scan without decoding.
 *
 * Each call carries its own proof, since the next one may reach another replica. A list is sent so
 * that an old server refuses it (see wire_pattern_guard), and a reply says whether it decoded. */
#ifndef TRAWL_CLIENT_OLD_SERVER_H
#define TRAWL_CLIENT_OLD_SERVER_H

#include "trawl_client.h"

#include <stdbool.h>

/* Whether these words, sent with INVALID_ARGUMENT, refuse a list for something new in it. */
bool tc_is_refusal_by_old_server(const char *details);

/* Describes that refusal, and returns its status. */
trawl_client_status tc_fail_old_server(const char *details, trawl_client_error *error);

trawl_client_status tc_check_decoded(bool asked, bool decoded, trawl_client_error *error);

#endif
