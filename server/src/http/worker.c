/* One thread's loop. It alternates between the network and the turns of long requests, so neither
 * can hold up the other. */
#include "http/internal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

#define TICK (100 * MILLISECOND)

/* For a connection's headers, and its body in passing. libmicrohttpd clears it all after each
 * request: at its default of 32 KiB that was 9% of a 256-byte scan, in perf. */
#define CONNECTION_BYTES ((size_t)16 << 10)

/* What gRPC's port accepts: TLS 1.2 and 1.3, with forward secrecy and AEAD ciphers. */
static const char tls_priorities[] =
    "NORMAL:-VERS-ALL:+VERS-TLS1.3:+VERS-TLS1.2:-RSA:-MAC-ALL:+AEAD";

/* libmicrohttpd wants a source of certificates to start with. It is never asked, since each
 * session gets its credentials from the keyring. */
static int no_certificate(gnutls_session_t session, const gnutls_datum_t *authorities,
                          int authority_count, const gnutls_pk_algorithm_t *algorithms,
                          int algorithm_count, void *chain, unsigned *chain_length, void *key) {
    (void)session, (void)authorities, (void)authority_count, (void)algorithms;
    (void)algorithm_count, (void)chain, (void)chain_length, (void)key;
    return -1;
}

static struct MHD_Daemon *start_daemon(http_worker *self) {
    bool is_secure = self->keyring.files != NULL;
    struct MHD_OptionItem with_tls[] = {
        {MHD_OPTION_HTTPS_CERT_CALLBACK, 0, (void *)(intptr_t)no_certificate},
        {MHD_OPTION_HTTPS_PRIORITIES, 0, (void *)tls_priorities},
        {MHD_OPTION_END, 0, NULL}};
    return MHD_start_daemon(
        MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME |
            (is_secure ? MHD_USE_TLS : 0),
        0, NULL, NULL, connection_on_request, self, MHD_OPTION_NOTIFY_CONNECTION,
        connection_on_change, self, MHD_OPTION_URI_LOG_CALLBACK, connection_on_url, self,
        MHD_OPTION_NOTIFY_COMPLETED, connection_on_end, self, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)self->door->max_connections + 1, MHD_OPTION_CONNECTION_MEMORY_LIMIT,
        CONNECTION_BYTES, MHD_OPTION_ARRAY, is_secure ? with_tls : with_tls + 2, MHD_OPTION_END);
}

bool http_worker_open(http_worker *self, http_door *door, size_t index, failure *why) {
    *self = (http_worker){.door = door,
                          .index = index,
                          .mailbox = {-1, -1},
                          .keyring = {.files = door->settings.tls},
                          .stats = calloc(http_route_count, sizeof *self->stats)};
    TAILQ_INIT(&self->ready);
    if (!self->stats)
        return fail_memory(why);
    if (pipe2(self->mailbox, O_CLOEXEC) != 0)
        return fail_system(why, errno, "make a pipe for", "--http-listen");
    if (self->keyring.files && !keyring_refresh(&self->keyring, why))
        return false;
    self->daemon = start_daemon(self);
    return self->daemon || fail(why, INTERNAL, "libmicrohttpd %s cannot start with epoll%s",
                                MHD_get_version(), self->keyring.files ? " and TLS" : "");
}

void http_worker_close(http_worker *self) {
    if (self->daemon)
        MHD_stop_daemon(self->daemon);
    keyring_free(&self->keyring);
    for (size_t end = 0; end < 2; end++)
        if (self->mailbox[end] >= 0)
            close(self->mailbox[end]);
    free(self->stats);
}

static void adopt(http_worker *self, int socket) {
    address peer = {.size = sizeof peer.socket};
    if (getpeername(socket, (struct sockaddr *)&peer.socket, &peer.size) == 0)
        MHD_add_connection(self->daemon, socket, (struct sockaddr *)&peer.socket, peer.size);
    else
        close(socket);
    self->door->connections--; /* it was counted on its way here, and now counts itself */
}

static void tick(http_worker *self, nanoseconds now) {
    for (http_connection *each = LIST_FIRST(&self->connections); each; each = LIST_NEXT(each, link))
        connection_on_tick(each, now);
    matcher_tick(self->door->settings.service, self->door->settings.first_worker + self->index);
}

static void read_letters(http_worker *self) {
    http_letter letters[64];
    ssize_t size = read(self->mailbox[0], letters, sizeof letters);
    for (ssize_t index = 0; index < size / (ssize_t)sizeof *letters; index++) {
        if (letters[index].offloaded) {
            turns_continue(letters[index].offloaded);
        } else if (letters[index].socket >= 0) {
            adopt(self, (int)letters[index].socket);
        } else {
            self->is_stopping = true;
            tick(self, clock_now());
        }
    }
}

/* Whether libmicrohttpd has work that no event of the kernel will announce. */
static bool has_backlog(const http_worker *self) {
    MHD_UNSIGNED_LONG_LONG milliseconds;
    return self->has_resumed ||
           (MHD_get_timeout(self->daemon, &milliseconds) == MHD_YES && milliseconds == 0);
}

/* A run moves a few kilobytes on each connection, so a large body needs many of them. */
static void serve_network(http_worker *self) {
    nanoseconds until = clock_now() + TURN;
    do {
        self->has_resumed = false;
        MHD_run(self->daemon);
    } while (has_backlog(self) && clock_now() < until);
}

void *http_worker_run(void *argument) {
    http_worker *self = argument;
    pthread_setname_np(pthread_self(), "trawld-http");
    placement_enter(self->door->settings.placement, self->index);
    struct pollfd watched[] = {
        {.fd = self->mailbox[0], .events = POLLIN},
        {.fd = MHD_get_daemon_info(self->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd,
         .events = POLLIN}};
    nanoseconds next_tick = 0;
    while (!self->is_stopping || self->running > 0 || self->has_resumed) {
        nanoseconds now = clock_now();
        if (now >= next_tick) {
            tick(self, now);
            next_tick = now + TICK;
        }
        bool is_busy = !TAILQ_EMPTY(&self->ready) || has_backlog(self);
        int wait = is_busy ? 0 : (int)((next_tick - now) / MILLISECOND) + 1;
        if (poll(watched, 2, wait) > 0 && watched[0].revents)
            read_letters(self);
        serve_network(self);
        http_connection *next = TAILQ_FIRST(&self->ready);
        if (next) {
            TAILQ_REMOVE(&self->ready, next, ready_link);
            turns_continue(next);
        }
    }
    while (self->spare_fiber_count > 0)
        fiber_free(self->spare_fibers[--self->spare_fiber_count]);
    return NULL;
}
