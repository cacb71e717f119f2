#include "address.h"

#include "error.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/un.h>

#define NAME_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."
#define UNIX_PREFIX "unix:"

enum {
    DEFAULT_PORT = 7411,
    MAX_PORT = 65535,
    MAX_HOST_BYTES = 255
};

typedef struct endpoint {
    char host[MAX_HOST_BYTES + 1]; /* without brackets */
    unsigned port;
} endpoint;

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
static bool parse_endpoint(const char *text, const char *end, endpoint *result) {
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t size = strspn(host, bracketed ? "0123456789abcdefABCDEF:." : NAME_BYTES);
    if (size == 0 || size > MAX_HOST_BYTES || (bracketed && host[size] != ']'))
        return false;
    memcpy(result->host, host, size);
    result->host[size] = '\0';
    struct in6_addr ignored;
    if (bracketed && inet_pton(AF_INET6, result->host, &ignored) != 1)
        return false;
    return parse_port(host + size + bracketed, end, &result->port);
}

static char *format_endpoint(const endpoint *place) {
    char *text;
    int size = strchr(place->host, ':') ? asprintf(&text, "[%s]:%u", place->host, place->port)
                                        : asprintf(&text, "%s:%u", place->host, place->port);
    return size < 0 ? NULL : text;
}

/* gRPC takes a list only as numbers of one family, so IPv4 is written in its IPv6 form. */
static trawl_client_status append_resolved(FILE *uri, const endpoint *place,
                                           trawl_client_error *error) {
    const struct addrinfo hints = {
        .ai_family = AF_INET6, .ai_socktype = SOCK_STREAM, .ai_flags = AI_V4MAPPED | AI_ALL};
    struct addrinfo *found;
    int result = getaddrinfo(place->host, NULL, &hints, &found);
    if (result != 0)
        return tc_fail(error, TRAWL_CLIENT_UNAVAILABLE, "cannot resolve %s: %s", place->host,
                       gai_strerror(result));
    for (const struct addrinfo *each = found; each; each = each->ai_next) {
        char number[INET6_ADDRSTRLEN];
        const struct sockaddr_in6 *address = (const struct sockaddr_in6 *)each->ai_addr;
        if (inet_ntop(AF_INET6, &address->sin6_addr, number, sizeof number))
            (void)fprintf(uri, "%s[%s]:%u", ftell(uri) ? "," : "ipv6:", number, place->port);
    }
    freeaddrinfo(found);
    return TRAWL_CLIENT_OK;
}

static trawl_client_status write_network_uri(FILE *uri, const char *address, char **authority,
                                             trawl_client_error *error) {
    for (const char *item = address;;) {
        item += strspn(item, " ");
        const char *end = strchrnul(item, ',');
        endpoint place;
        if (!parse_endpoint(item, end, &place))
            return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                           "\"%.*s\" is not an address: write HOST, HOST:PORT or [IPV6]:PORT with "
                           "a port from 1 to 65535, several of them between commas, or unix:PATH",
                           (int)(end - item), item);
        if (!*authority)
            *authority = format_endpoint(&place);
        if (!*authority)
            return tc_fail_memory(error);
        if (!strchr(address, ',')) {
            (void)fprintf(uri, "dns:///%s", *authority);
            return TRAWL_CLIENT_OK;
        }
        trawl_client_status status = append_resolved(uri, &place, error);
        if (status != TRAWL_CLIENT_OK || !*end)
            return status;
        item = end + 1;
    }
}

static trawl_client_status write_unix_uri(FILE *uri, const char *path, char **authority,
                                          trawl_client_error *error) {
    const size_t limit = sizeof((struct sockaddr_un){0}).sun_path - 1;
    if (strncmp(path, "///", 3) == 0)
        path += 2;
    if (!*path || strlen(path) > limit || strchr(path, ','))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "the socket path \"%s\" must have 1 to %zu bytes and no comma", path, limit);
    (void)fputs(UNIX_PREFIX, uri);
    for (; *path; path++)
        (void)fprintf(uri, strchr(NAME_BYTES "/", *path) ? "%c" : "%%%02X", (unsigned char)*path);
    *authority = strdup("localhost");
    return *authority ? TRAWL_CLIENT_OK : tc_fail_memory(error);
}

trawl_client_status tc_target_parse(const char *address, tc_target *target,
                                    trawl_client_error *error) {
    *target = (tc_target){0};
    size_t size;
    FILE *uri = open_memstream(&target->uri, &size);
    if (!uri)
        return tc_fail_memory(error);
    trawl_client_status status =
        strncmp(address, UNIX_PREFIX, strlen(UNIX_PREFIX)) == 0
            ? write_unix_uri(uri, address + strlen(UNIX_PREFIX), &target->authority, error)
            : write_network_uri(uri, address, &target->authority, error);
    bool complete = !ferror(uri);
    if (fclose(uri) != 0 || !complete || !target->uri)
        return tc_fail_memory(error);
    return status;
}

void tc_target_free(tc_target *target) {
    free(target->uri);
    free(target->authority);
}
