#include "shims/linger.h"

#include "shims/next.h"

#include <common/clock.h>

#include <errno.h>
#include <fcntl.h>
#include <linux/sockios.h>
#include <pthread.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

#define SILENCE SECOND
#define LONGEST_STAY (30 * SECOND)

enum {
    MAX_CONNECTIONS = 1024,  /* any more are closed outright */
    GOODBYE_BYTES = 8 << 10, /* the most that GOAWAY frames alone take in the kernel's queue */
    DISCARD_BYTES = 64 << 10
};

typedef struct connection {
    int descriptor;
    nanoseconds closed;
    nanoseconds last_active;
} connection;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static connection connections[MAX_CONNECTIONS];
static size_t count;

/* Of what recv returned. It is false for a listening socket too. */
static bool peer_is_there(ssize_t received) {
    return received > 0 || (received < 0 && errno == EAGAIN);
}

/* The copy keeps the socket open when gRPC closes its descriptor. */
static bool keep(int descriptor) {
    char byte;
    if (!peer_is_there(recv(descriptor, &byte, 1, MSG_PEEK | MSG_DONTWAIT)))
        return false;
    nanoseconds now = clock_now();
    pthread_mutex_lock(&lock);
    int copy = count < MAX_CONNECTIONS ? fcntl(descriptor, F_DUPFD_CLOEXEC, 0) : -1;
    if (copy >= 0)
        connections[count++] = (connection){copy, now, now};
    pthread_mutex_unlock(&lock);
    return copy >= 0;
}

REAL_FUNCTION(real_shutdown, __typeof__(shutdown), "shutdown")

/* Stands in for the C library's function. gRPC has no hook for the end of a connection, but it
 * always calls this with SHUT_RDWR before it closes one. */
// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
STAND_IN int shutdown(int descriptor, int how) {
    return real_shutdown(descriptor, how == SHUT_RDWR && keep(descriptor) ? SHUT_WR : how);
}

void shutdown_at_once(int descriptor) {
    (void)real_shutdown(descriptor, SHUT_RDWR);
}

static bool is_sending(const connection *self) {
    int queued = 0;
    return ioctl(self->descriptor, SIOCOUTQ, &queued) == 0 && queued > GOODBYE_BYTES;
}

lingering linger_sweep(void) {
    static char discarded[DISCARD_BYTES];
    lingering left = {0};
    nanoseconds now = clock_now();
    pthread_mutex_lock(&lock);
    for (size_t index = 0; index < count; index++) {
        connection each = connections[index];
        ssize_t received = recv(each.descriptor, discarded, sizeof discarded, MSG_DONTWAIT);
        bool is_open = peer_is_there(received), sending = is_sending(&each);
        if (received > 0 || sending)
            each.last_active = now;
        if (is_open && now - each.last_active < SILENCE && now - each.closed < LONGEST_STAY) {
            connections[left.connections++] = each;
            left.still_sending += sending;
        } else {
            close(each.descriptor);
        }
    }
    count = left.connections;
    pthread_mutex_unlock(&lock);
    return left;
}
