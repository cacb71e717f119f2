#include "old_server.h"

#include "error.h"

#include <fnmatch.h>
#include <string.h>

/* A trawl_list holds no empty literal and no unknown value, so none of these is the list's fault.
 */
bool tc_is_refusal_by_old_server(const char *details) {
    static const char *const refusals[] = {"*]: pattern *[0-9] is empty",
                                           "*]: * but * goes from [01] to *[0-9]",
                                           "*]: the guarded pattern has field *"};
    for (size_t index = 0; index < sizeof refusals / sizeof *refusals; index++)
        if (fnmatch(refusals[index], details, 0) == 0)
            return true;
    return false;
}

trawl_client_status tc_fail_old_server(const char *details, trawl_client_error *error) {
    return tc_fail(error, TRAWL_CLIENT_UNIMPLEMENTED,
                   "the server is too old for %.*s, which uses loose case, a domain or address "
                   "boundary, an exception or encodings: upgrade trawld",
                   (int)strcspn(details, ":"), details);
}

trawl_client_status tc_check_decoded(bool asked, bool decoded, trawl_client_error *error) {
    if (asked && !decoded)
        return tc_fail(error, TRAWL_CLIENT_UNIMPLEMENTED,
                       "the server is too old to decode its input: upgrade trawld");
    return TRAWL_CLIENT_OK;
}
