#include "host/address.h"

#include <common/text.h>
#include <errno.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static const char unix_prefix[] = "unix:";

static const char *unix_path(const address *self) {
    return self->socket.ss_family == AF_UNIX ? ((const struct sockaddr_un *)&self->socket)->sun_path
                                             : NULL;
}

static bool parse_unix(address *self, const char *path, failure *why) {
    struct sockaddr_un local = {.sun_family = AF_UNIX};
    if (strncmp(path, "///", 3) == 0) /* gRPC's clients write unix:///PATH */
        path += 2;
    size_t length = strlen(path);
    if (length == 0 || length >= sizeof local.sun_path)
        return fail(why, INVALID_ARGUMENT, "a socket's path has 1 to %zu bytes, not %zu",
                    sizeof local.sun_path - 1, length);
    memcpy(local.sun_path, path, length);
    memcpy(&self->socket, &local, self->size = sizeof local);
    return true;
}

static bool resolve(address *self, const char *host, const char *port, failure *why) {
    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int problem = getaddrinfo(host, port, &hints, &found);
    if (problem)
        return fail(why, INVALID_ARGUMENT, "cannot resolve its host: %s", gai_strerror(problem));
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next)
        chosen = chosen->ai_next;
    memcpy(&self->socket, chosen->ai_addr, self->size = chosen->ai_addrlen);
    freeaddrinfo(found);
    return true;
}

static bool parse_internet(address *self, const char *text, failure *why) {
    const char *colon = strrchr(text, ':');
    const char *port = colon ? colon + 1 : "";
    if (!*port || port[strspn(port, "0123456789")] || strtoul(port, NULL, 10) > UINT16_MAX)
        return fail(why, INVALID_ARGUMENT,
                    "write HOST:PORT, with a port up to 65535, or unix:PATH");
    int length = (int)(colon - text);
    int bracket = length > 2 && text[0] == '[' && colon[-1] == ']';
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", length - 2 * bracket, text + bracket);
    return resolve(self, length ? host : "0.0.0.0", port, why);
}

bool address_parse(address *self, const char *text, failure *why) {
    *self = (address){0};
    size_t prefix = strlen(unix_prefix);
    if (strncmp(text, unix_prefix, prefix) == 0 ? parse_unix(self, text + prefix, why)
                                                : parse_internet(self, text, why))
        return true;
    failure_prefix(why, "cannot listen on '%s': ", text_show(text).text);
    return false;
}

bool address_is_local(const address *self) {
    if (self->socket.ss_family == AF_INET)
        return ntohl(((const struct sockaddr_in *)&self->socket)->sin_addr.s_addr) >> 24 ==
               IN_LOOPBACKNET;
    return unix_path(self) ||
           IN6_IS_ADDR_LOOPBACK(&((const struct sockaddr_in6 *)&self->socket)->sin6_addr);
}

address_text address_show(const address *self) {
    address_text shown;
    char host[64] = "", port[8] = "";
    if (unix_path(self)) {
        snprintf(shown.text, sizeof shown.text, "%s%s", unix_prefix, unix_path(self));
        return shown;
    }
    getnameinfo((const struct sockaddr *)&self->socket, self->size, host, sizeof host, port,
                sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(shown.text, sizeof shown.text, strchr(host, ':') ? "[%s]:%s" : "%s:%s", host, port);
    return shown;
}

void address_set_port(address *self, int port) {
    if (self->socket.ss_family == AF_INET)
        ((struct sockaddr_in *)&self->socket)->sin_port = htons((uint16_t)port);
    else if (self->socket.ss_family == AF_INET6)
        ((struct sockaddr_in6 *)&self->socket)->sin6_port = htons((uint16_t)port);
}

static bool is_abandoned_socket(const address *self) {
    struct stat status;
    if (!unix_path(self) || lstat(unix_path(self), &status) != 0 || !S_ISSOCK(status.st_mode))
        return false;
    int probe = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (probe < 0)
        return false;
    bool refused = connect(probe, (const struct sockaddr *)&self->socket, self->size) != 0 &&
                   errno == ECONNREFUSED;
    close(probe);
    return refused;
}

int address_listen(address *self, failure *why) {
    if (is_abandoned_socket(self))
        address_unlink(self);
    struct sockaddr *name = (struct sockaddr *)&self->socket;
    int on = 1, descriptor = socket(name->sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (descriptor >= 0 && setsockopt(descriptor, SOL_SOCKET, SO_REUSEADDR, &on, sizeof on) == 0 &&
        bind(descriptor, name, self->size) == 0 && listen(descriptor, SOMAXCONN) == 0 &&
        getsockname(descriptor, name, &self->size) == 0)
        return descriptor;
    int problem = errno;
    failure_set_system(why, problem, "listen on", address_show(self).text);
    if (descriptor >= 0)
        close(descriptor);
    return -1;
}

void address_unlink(const address *self) {
    if (unix_path(self))
        unlink(unix_path(self));
}
