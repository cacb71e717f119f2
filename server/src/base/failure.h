/* The server reports failures as the other programs do; their codes are gRPC's. */
#ifndef SERVER_BASE_FAILURE_H
#define SERVER_BASE_FAILURE_H

#include <common/failure.h>

#define fail_memory(why) fail(why, RESOURCE_EXHAUSTED, "the server is out of memory")

#endif
