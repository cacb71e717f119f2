/* Reporting failures, and reading the structs that callers fill. */
#ifndef TRAWL_BASE_ERROR_H
#define TRAWL_BASE_ERROR_H

#include "trawl.h"

/* Describes a failure in `error`, which may be NULL, and returns `status`. */
__attribute__((format(printf, 3, 4), cold)) trawl_status
tw_fail(trawl_error *error, trawl_status status, const char *format, ...);

static inline trawl_status tw_fail_memory(trawl_error *error, const char *activity) {
    tw_fail(error, TRAWL_ERROR_MEMORY, "out of memory while %s", activity);
    return TRAWL_ERROR_MEMORY;
}

static inline trawl_status tw_fail_null(trawl_error *error, const char *argument) {
    tw_fail(error, TRAWL_ERROR_ARGUMENT, "%s is NULL", argument);
    return TRAWL_ERROR_ARGUMENT;
}

/* Copies a struct that begins with struct_size, from a caller built against any release. Fields
 * that the caller lacks become zero; fields that this release lacks must be zero. `given` may be
 * NULL, for all defaults. */
trawl_status tw_read_struct(void *known, size_t known_size, const void *given, const char *type,
                            trawl_error *error);

/* The other way: fills as much of the caller's struct as it has, and keeps its struct_size. */
trawl_status tw_write_struct(void *given, const void *known, size_t known_size, const char *type,
                             trawl_error *error);

/* Fails unless 0 <= value <= highest. */
trawl_status tw_check_enum(int value, int highest, const char *field, trawl_error *error);

#endif
