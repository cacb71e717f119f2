/* Reporting failures, and reading the structs that callers fill. */
#ifndef TRAWL_CLIENT_ERROR_H
#define TRAWL_CLIENT_ERROR_H

#include "trawl_client.h"

/* Describes a failure in `error`, which may be NULL. Control bytes become '?'. */
__attribute__((format(printf, 3, 4), cold)) void
tc_describe(trawl_client_error *error, trawl_client_status status, const char *format, ...);

/* The same, and has the value `status`. */
#define tc_fail(error, status, ...) (tc_describe(error, status, __VA_ARGS__), status)

#define tc_fail_memory(error) tc_fail(error, TRAWL_CLIENT_OUT_OF_MEMORY, "out of memory")
#define tc_fail_null(error, names) tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, names " is NULL")
#define tc_fail_reply(error, fault)                                                                \
    tc_fail(error, TRAWL_CLIENT_DATA_LOSS, "the server's reply " fault)
#define tc_stop(error) tc_fail(error, TRAWL_CLIENT_STOPPED, "stopped by the callback")

/* Copies a struct that begins with struct_size, from a caller built against any release; NULL
 * means all defaults. Fields that this release lacks must be zero. */
trawl_client_status tc_read_struct(void *known, size_t known_size, const void *given,
                                   const char *type, trawl_client_error *error);

#endif
