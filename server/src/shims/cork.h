/* Sends the replies to a burst of calls in few packets.
 *
 * gRPC writes each reply at once, and a packet costs the kernel several times what a small scan
 * takes. While a thread is corked, the kernel holds back the part-filled packets that it writes.
 * gRPC 1.83 gathers the replies by itself, so there these functions do nothing. */
#ifndef SERVER_SHIMS_CORK_H
#define SERVER_SHIMS_CORK_H

#include <stdbool.h>
#include <wire/grpc_api.h>

#define NEEDS_CORK_SHIM (!GRPC_AT_LEAST(83))

void cork_writes(bool corked);

/* Sends what was held back. Call it before the thread waits for anything. */
void cork_flush(void);

#endif
