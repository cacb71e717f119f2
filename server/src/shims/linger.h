/* A lingering close for gRPC's connections.
 *
 * After a GOAWAY, from a drain or from --max-connection-age, gRPC closes a connection as soon as it
 * has written the last reply. The client is still acknowledging that reply, the kernel answers it
 * with a reset, and the reply is lost. So a connection is closed for writing only, and what arrives
 * is discarded until the client closes its side or falls silent. */
#ifndef SERVER_SHIMS_LINGER_H
#define SERVER_SHIMS_LINGER_H

#include <stddef.h>

typedef struct lingering {
    size_t connections;
    size_t still_sending; /* those whose client has not received the last reply yet */
} lingering;

/* shutdown(descriptor, SHUT_RDWR) as the C library has it, for a socket that is not gRPC's. */
void shutdown_at_once(int descriptor);

/* Closes the connections that are done, and counts the others. Call it several times a second. */
lingering linger_sweep(void);

#endif
