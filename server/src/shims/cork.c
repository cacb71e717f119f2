#include "shims/cork.h"

#include "shims/next.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <sys/socket.h>

#if NEEDS_CORK_SHIM

enum {
    MAX_SOCKETS = 16 /* any more are written to as usual */
};

static _Thread_local struct {
    bool corked;
    size_t count;
    int sockets[MAX_SOCKETS];
} held;

static bool hold(int descriptor) {
    for (size_t index = 0; index < held.count; index++)
        if (held.sockets[index] == descriptor)
            return true;
    if (held.count == MAX_SOCKETS)
        return false;
    held.sockets[held.count++] = descriptor;
    return true;
}

REAL_FUNCTION(real_sendmsg, __typeof__(sendmsg), "sendmsg")

/* Stands in for the C library's function, since gRPC does not show its sockets. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
STAND_IN ssize_t sendmsg(int descriptor, const struct msghdr *message, int flags) {
    return real_sendmsg(descriptor, message,
                        held.corked && hold(descriptor) ? flags | MSG_MORE : flags);
}

void cork_writes(bool corked) {
    held.corked = corked;
}

/* gRPC has set TCP_NODELAY already, but setting it again sends what waits. It may fail: a Unix
 * socket holds nothing back, and neither does one that has been closed. */
void cork_flush(void) {
    while (held.count > 0)
        (void)setsockopt(held.sockets[--held.count], IPPROTO_TCP, TCP_NODELAY, &(int){1},
                         sizeof(int));
}

#else

void cork_writes(bool corked) {
    (void)corked;
}

void cork_flush(void) {}

#endif
