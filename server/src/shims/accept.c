#include "shims/accept.h"

#include "shims/next.h"

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <unistd.h>
#include <wire/grpc_api.h>

enum {
    RESERVED_DESCRIPTORS = 16
};

static atomic_int exempt_listener = -1;
static _Atomic uint64_t refusals;

void accept_exempt(int listener) {
    exempt_listener = listener;
}

uint64_t accept_refusals(void) {
    return refusals;
}

/* A new descriptor has the lowest free number, so the number tells how many are left. */
static bool is_in_reserve(int descriptor) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0)
        return false;
    return (rlim_t)descriptor + RESERVED_DESCRIPTORS >= files.rlim_cur;
}

REAL_FUNCTION(real_accept4, __typeof__(accept4), "accept4")

/* Stands in for the C library's function. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
STAND_IN int accept4(int listener, __SOCKADDR_ARG peer, socklen_t *restrict size, int flags) {
    const socklen_t room = size ? *size : 0;
    for (;;) {
        int connection = real_accept4(listener, peer, size, flags);
        if (connection < 0) {
#if !GRPC_AT_LEAST(56)
            /* "Nothing yet" keeps gRPC listening. It tries again at the next connection. */
            if (errno == EMFILE || errno == ENFILE || errno == ENOBUFS || errno == ENOMEM)
                errno = EAGAIN;
#endif
            return -1;
        }
        if (listener == exempt_listener || !is_in_reserve(connection))
            return connection;
        close(connection);
        refusals++;
        if (size)
            *size = room;
    }
}
