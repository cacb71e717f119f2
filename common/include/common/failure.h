/* Why something failed, in the words that a user or an operator sees. */
#ifndef COMMON_FAILURE_H
#define COMMON_FAILURE_H

#include <stdbool.h>

#include "trawl.h"

/* gRPC's status codes, by name and by number, so that a server sends them as they are. */
enum {
    FAILURE_NONE = 0,
    FAILURE_CANCELLED = 1,
    FAILURE_UNKNOWN = 2,
    FAILURE_INVALID_ARGUMENT = 3,
    FAILURE_DEADLINE_EXCEEDED = 4,
    FAILURE_NOT_FOUND = 5,
    FAILURE_ALREADY_EXISTS = 6,
    FAILURE_PERMISSION_DENIED = 7,
    FAILURE_RESOURCE_EXHAUSTED = 8,
    FAILURE_FAILED_PRECONDITION = 9,
    FAILURE_ABORTED = 10,
    FAILURE_OUT_OF_RANGE = 11,
    FAILURE_UNIMPLEMENTED = 12,
    FAILURE_INTERNAL = 13,
    FAILURE_UNAVAILABLE = 14,
    FAILURE_DATA_LOSS = 15,
    FAILURE_UNAUTHENTICATED = 16
};

typedef struct failure {
    int code; /* FAILURE_NONE until something fails */
    char message[1024];
} failure;

/* The first failure stands, since later ones are its consequences. So `why` starts as {0}. */
__attribute__((format(printf, 3, 4))) void failure_set(failure *why, int code, const char *format,
                                                       ...);
void failure_set_engine(failure *why, const trawl_error *error);

/* "cannot ACTION 'PATH': what errno `number` means" */
void failure_set_system(failure *why, int number, const char *action, const char *path);

/* Overwrites whatever `why` holds, so it need not have been cleared. */
__attribute__((format(printf, 3, 4))) void failure_replace(failure *why, int code,
                                                           const char *format, ...);

/* Puts "PREFIX: " or the like before the message. */
__attribute__((format(printf, 2, 3))) void failure_prefix(failure *why, const char *format, ...);

int failure_code_of_status(trawl_status status);

/* A call, unlike a constant, may be left unused without a warning. */
static inline bool failure_result(void) {
    return false;
}

/* These are all false, so that a function can end with `return fail(...)`. */
#define fail(why, code, ...) (failure_set(why, FAILURE_##code, __VA_ARGS__), failure_result())
#define fail_engine(why, error) (failure_set_engine(why, error), failure_result())
#define fail_system(why, number, action, path)                                                     \
    (failure_set_system(why, number, action, path), failure_result())

/* These two overwrite. The first is for a failure that is only ever printed, and needs no code. */
#define fail_because(why, ...)                                                                     \
    (failure_replace(why, FAILURE_UNKNOWN, __VA_ARGS__), failure_result())
#define fail_argument(why, ...)                                                                    \
    (failure_replace(why, FAILURE_INVALID_ARGUMENT, __VA_ARGS__), failure_result())

#endif
