/* Why something failed, in the terms that a client or an operator sees. */
#ifndef SERVER_BASE_FAILURE_H
#define SERVER_BASE_FAILURE_H

#include <grpc/status.h>
#include <stdbool.h>
#include <trawl.h>

typedef struct failure {
    grpc_status_code code; /* GRPC_STATUS_OK until something fails */
    char message[1024];
} failure;

/* The first failure stands: later ones are its consequences. */
void failure_set(failure *why, grpc_status_code code, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts "PREFIX: " or the like before the message. */
void failure_prefix(failure *why, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* These are all false, so that a function can end with `return fail(...)`. */
#define fail(why, code, ...) (failure_set(why, GRPC_STATUS_##code, __VA_ARGS__), false)
#define fail_memory(why) fail(why, RESOURCE_EXHAUSTED, "the server is out of memory")
#define fail_engine(why, error) (failure_set_engine(why, error), false)
#define fail_system(why, number, action, path)                                                     \
    (failure_set_system(why, number, action, path), false)

void failure_set_engine(failure *why, const trawl_error *error);

/* "cannot ACTION 'PATH': what errno `number` means" */
void failure_set_system(failure *why, int number, const char *action, const char *path);

#endif
