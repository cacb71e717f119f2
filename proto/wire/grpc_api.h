/* gRPC's C API, wherever a version keeps it. */
#ifndef WIRE_GRPC_API_H
#define WIRE_GRPC_API_H

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpc/support/log.h>

#if __has_include(<grpc/credentials.h>) /* from 1.64 */
#include <grpc/credentials.h>
#endif

/* Whether the build is against gRPC 1.MINOR or later. Its headers do not say, so the build passes
 * on the number of the core library, which has risen by one with each release since 1.56. */
#define GRPC_AT_LEAST(minor) (GRPC_CORE_MAJOR >= (minor)-23)

/* Turns off gRPC's log, for the whole process. Call it before grpc_init. */
void wire_silence_grpc(void);

#endif
