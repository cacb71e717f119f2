#include "remote/load/link.h"

#include "common/text.h"
#include "remote/servers.h"

#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <openssl/err.h>
#include <stdio.h>
#include <sys/un.h>
#include <unistd.h>

/* Returns the socket, or -1 and leaves the cause in errno. */
static int connect_to(const struct sockaddr *address, socklen_t size, double timeout) {
    int descriptor = socket(address->sa_family, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (descriptor < 0)
        return -1;
    const struct timeval patience = {.tv_sec = (time_t)ceil(fmin(timeout, 1e9))};
    setsockopt(descriptor, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    setsockopt(descriptor, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    setsockopt(descriptor, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    if (connect(descriptor, address, size) == 0)
        return descriptor;
    int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

/* Returns NULL, or why it failed. */
static const char *open_socket(load_link *link, const wire_endpoint *place, double timeout) {
    if (place->port == 0) {
        struct sockaddr_un address = {.sun_family = AF_UNIX};
        memcpy(address.sun_path, place->host, sizeof address.sun_path - 1);
        link->socket = connect_to((struct sockaddr *)&address, sizeof address, timeout);
        return link->socket < 0 ? strerror(errno) : NULL;
    }
    char port[16];
    (void)snprintf(port, sizeof port, "%u", place->port);
    struct addrinfo *found;
    int result =
        getaddrinfo(place->host, port, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &found);
    if (result != 0)
        return gai_strerror(result);
    for (const struct addrinfo *each = found; each && link->socket < 0; each = each->ai_next)
        link->socket = connect_to(each->ai_addr, each->ai_addrlen, timeout);
    const char *cause = link->socket < 0 ? strerror(errno) : NULL;
    freeaddrinfo(found);
    return cause;
}

static bool configure_tls(SSL_CTX *context, const connection_options *options) {
    SSL_CTX_set_verify(context, SSL_VERIFY_PEER, NULL);
    SSL_CTX_set_mode(context, SSL_MODE_ENABLE_PARTIAL_WRITE | SSL_MODE_ACCEPT_MOVING_WRITE_BUFFER);
    if (options->tls_cert &&
        (SSL_CTX_use_certificate_chain_file(context, options->tls_cert) != 1 ||
         SSL_CTX_use_PrivateKey_file(context, options->tls_key, SSL_FILETYPE_PEM) != 1))
        return false;
    return SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION) &&
           SSL_CTX_set_alpn_protos(context, (const unsigned char *)"\2h2", 3) == 0 &&
           (options->tls_ca ? SSL_CTX_load_verify_locations(context, options->tls_ca, NULL)
                            : SSL_CTX_set_default_verify_paths(context));
}

/* Returns NULL, or why it failed. */
static const char *start_tls(load_link *link, const wire_endpoint *place,
                             const connection_options *options) {
    SSL_CTX *context = SSL_CTX_new(TLS_client_method());
    link->tls = context && configure_tls(context, options) ? SSL_new(context) : NULL;
    SSL_CTX_free(context);
    const char *name = options->tls_server_name ? options->tls_server_name
                       : place->port            ? place->host
                                                : place->authority;
    if (link->tls && SSL_set1_host(link->tls, name) && SSL_set_tlsext_host_name(link->tls, name) &&
        SSL_set_fd(link->tls, link->socket) && SSL_connect(link->tls) == 1)
        return NULL;
    const char *cause = ERR_reason_error_string(ERR_get_error());
    return cause ? cause : "the TLS handshake failed";
}

bool load_link_open(load_link *link, const wire_endpoint *place, const connection_options *options,
                    failure *why) {
    *link = (load_link){.socket = -1};
    const char *cause = open_socket(link, place, options->timeout);
    if (!cause && servers_use_tls(options))
        cause = start_tls(link, place, options);
    if (!cause && fcntl(link->socket, F_SETFL, O_NONBLOCK) != 0)
        cause = strerror(errno);
    return !cause ||
           fail_because(why, "%s: cannot connect: %s", text_show(place->address).text, cause);
}

void load_link_close(load_link *link) {
    SSL_free(link->tls);
    if (link->socket >= 0)
        close(link->socket);
    *link = (load_link){.socket = -1};
}

static ssize_t outcome(const load_link *link, ssize_t result) {
    if (result > 0)
        return result;
    if (!link->tls)
        return result < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : -1;
    int cause = SSL_get_error(link->tls, (int)result);
    ERR_clear_error();
    return cause == SSL_ERROR_WANT_READ || cause == SSL_ERROR_WANT_WRITE ? 0 : -1;
}

ssize_t load_link_read(load_link *link, void *data, size_t size) {
    return outcome(link, link->tls ? SSL_read(link->tls, data, (int)size)
                                   : recv(link->socket, data, size, 0));
}

ssize_t load_link_write(load_link *link, const void *data, size_t size) {
    return outcome(link, link->tls ? SSL_write(link->tls, data, (int)size)
                                   : send(link->socket, data, size, 0));
}
