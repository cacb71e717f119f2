/* Debian builds the Abseil beneath its gRPC 1.51 with the deadlock detector on, which takes one
 * lock for the whole process whenever gRPC nests two mutexes. The switch for it is a C++ function.
 * Calling that from C++ would make a C++ compiler a requirement, for one line. */
#ifndef SERVER_SHIMS_ABSEIL_H
#define SERVER_SHIMS_ABSEIL_H

#include <wire/grpc_api.h>

#define NEEDS_ABSEIL_SHIM (!GRPC_AT_LEAST(56))

/* If the switch is not found, the server is only slower. */
void abseil_stop_deadlock_detection(void);

#endif
