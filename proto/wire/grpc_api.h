/* gRPC's C API, wherever a version keeps it. */
#ifndef WIRE_GRPC_API_H
#define WIRE_GRPC_API_H

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpc/support/log.h>

#if __has_include(<grpc/credentials.h>) /* from 1.64 */
#include <grpc/credentials.h>
#endif

#endif
