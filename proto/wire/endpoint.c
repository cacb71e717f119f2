#include "wire/endpoint.h"

#include <arpa/inet.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>

enum {
    DEFAULT_PORT = 7411,
    MAX_PORT = 65535
};

__attribute__((format(printf, 2, 3))) static bool refuse(wire_endpoint *place, const char *format,
                                                         ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(place->fault, sizeof place->fault, format, arguments);
    va_end(arguments);
    for (char *byte = place->fault; *byte; byte++)
        if ((unsigned char)*byte < ' ' || *byte == 0x7F)
            *byte = '?';
    return false;
}

static bool parse_port(const char *text, const char *end, unsigned *port) {
    *port = DEFAULT_PORT;
    if (text == end)
        return true;
    if (*text++ != ':' || text + strspn(text, "0123456789") != end)
        return false;
    unsigned long number = strtoul(text, NULL, 10);
    *port = (unsigned)number;
    return text < end && number >= 1 && number <= MAX_PORT;
}

/* Reads HOST, HOST:PORT, [IPV6] or [IPV6]:PORT. */
static bool parse_endpoint(const char *text, const char *end, wire_endpoint *result) {
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t size = strspn(host, bracketed ? "0123456789abcdefABCDEF:." : WIRE_HOST_BYTES);
    if (size == 0 || size > WIRE_MAX_HOST_BYTES || (bracketed && host[size] != ']'))
        return false;
    memcpy(result->host, host, size);
    result->host[size] = '\0';
    struct in6_addr ignored;
    if (bracketed && inet_pton(AF_INET6, result->host, &ignored) != 1)
        return false;
    return parse_port(host + size + bracketed, end, &result->port);
}

static bool parse_socket(const char *path, wire_endpoint *place) {
    const size_t limit = sizeof((struct sockaddr_un){0}).sun_path - 1;
    if (strncmp(path, "///", 3) == 0)
        path += 2;
    if (!*path || strlen(path) > limit || strchr(path, ','))
        return refuse(place, "the socket path \"%s\" must have 1 to %zu bytes and no comma", path,
                      limit);
    *place = (wire_endpoint){.authority = "localhost"};
    memcpy(place->host, path, strlen(path) + 1);
    (void)snprintf(place->address, sizeof place->address, WIRE_UNIX_PREFIX "%s", path);
    return true;
}

bool wire_endpoint_next(const char **rest, wire_endpoint *place) {
    const char *item = *rest + strspn(*rest, " ");
    const char *end = item + strcspn(item, ",");
    *rest = *end ? end + 1 : NULL;
    if (strncmp(item, WIRE_UNIX_PREFIX, strlen(WIRE_UNIX_PREFIX)) == 0)
        return parse_socket(item + strlen(WIRE_UNIX_PREFIX), place);
    if (!parse_endpoint(item, end, place))
        return refuse(place,
                      "\"%.*s\" is not an address: write HOST, HOST:PORT or [IPV6]:PORT with "
                      "a port from 1 to 65535, several of them between commas, or unix:PATH",
                      (int)(end - item), item);
    (void)snprintf(place->address, sizeof place->address,
                   strchr(place->host, ':') ? "[%s]:%u" : "%s:%u", place->host, place->port);
    memcpy(place->authority, place->address, sizeof place->authority);
    return true;
}
