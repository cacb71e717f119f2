/* The service ServerReflection, in grpc.reflection.v1 and v1alpha, whose messages are alike. */
#ifndef SERVER_SERVICE_REFLECTION_H
#define SERVER_SERVICE_REFLECTION_H

#include "rpc/settings.h"

rpc_service reflection_service(void);

#endif
