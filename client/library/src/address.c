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
    MAX_PORT = 65535
};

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
static bool parse_endpoint(const char *text, const char *end, tc_endpoint *result) {
    bool bracketed = *text == '[';
    const char *host = text + bracketed;
    size_t size = strspn(host, bracketed ? "0123456789abcdefABCDEF:." : NAME_BYTES);
    if (size == 0 || size > TC_MAX_HOST_BYTES || (bracketed && host[size] != ']'))
        return false;
    memcpy(result->host, host, size);
    result->host[size] = '\0';
    struct in6_addr ignored;
    if (bracketed && inet_pton(AF_INET6, result->host, &ignored) != 1)
        return false;
    return parse_port(host + size + bracketed, end, &result->port);
}

static trawl_client_status parse_socket(const char *path, tc_endpoint *place,
                                        trawl_client_error *error) {
    const size_t limit = sizeof((struct sockaddr_un){0}).sun_path - 1;
    if (strncmp(path, "///", 3) == 0)
        path += 2;
    if (!*path || strlen(path) > limit || strchr(path, ','))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "the socket path \"%s\" must have 1 to %zu bytes and no comma", path, limit);
    *place = (tc_endpoint){.authority = "localhost"};
    memcpy(place->host, path, strlen(path) + 1);
    (void)snprintf(place->address, sizeof place->address, UNIX_PREFIX "%s", path);
    return TRAWL_CLIENT_OK;
}

trawl_client_status tc_endpoint_next(const char **rest, tc_endpoint *place,
                                     trawl_client_error *error) {
    const char *item = *rest + strspn(*rest, " ");
    const char *end = strchrnul(item, ',');
    *rest = *end ? end + 1 : NULL;
    if (strncmp(item, UNIX_PREFIX, strlen(UNIX_PREFIX)) == 0)
        return parse_socket(item + strlen(UNIX_PREFIX), place, error);
    if (!parse_endpoint(item, end, place))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                       "\"%.*s\" is not an address: write HOST, HOST:PORT or [IPV6]:PORT with "
                       "a port from 1 to 65535, several of them between commas, or unix:PATH",
                       (int)(end - item), item);
    (void)snprintf(place->address, sizeof place->address,
                   strchr(place->host, ':') ? "[%s]:%u" : "%s:%u", place->host, place->port);
    memcpy(place->authority, place->address, sizeof place->authority);
    return TRAWL_CLIENT_OK;
}

/* gRPC takes a list only as numbers of one family, so IPv4 is written in its IPv6 form. */
static void append_resolved(FILE *uri, const tc_endpoint *place, trawl_client_error *error) {
    const struct addrinfo hints = {
        .ai_family = AF_INET6, .ai_socktype = SOCK_STREAM, .ai_flags = AI_V4MAPPED | AI_ALL};
    struct addrinfo *found;
    int result = getaddrinfo(place->host, NULL, &hints, &found);
    if (result != 0) {
        tc_describe(error, TRAWL_CLIENT_UNAVAILABLE, "cannot resolve %s: %s", place->host,
                    gai_strerror(result));
        return;
    }
    for (const struct addrinfo *each = found; each; each = each->ai_next) {
        char number[INET6_ADDRSTRLEN];
        const struct sockaddr_in6 *address = (const struct sockaddr_in6 *)each->ai_addr;
        if (inet_ntop(AF_INET6, &address->sin6_addr, number, sizeof number))
            (void)fprintf(uri, "%s[%s]:%u", ftell(uri) ? "," : TC_RESOLVED_PREFIX, number,
                          place->port);
    }
    freeaddrinfo(found);
}

/* A name that does not resolve is a replica that is away, which the others make up for. */
static trawl_client_status write_list_uri(FILE *uri, const char *rest, trawl_client_error *error) {
    while (rest) {
        tc_endpoint place;
        trawl_client_status status = tc_endpoint_next(&rest, &place, error);
        if (status != TRAWL_CLIENT_OK)
            return status;
        if (place.port == 0)
            return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                           "\"%s\" cannot be part of a list of addresses", place.address);
        append_resolved(uri, &place, error);
    }
    return ftell(uri) > 0 ? TRAWL_CLIENT_OK : TRAWL_CLIENT_UNAVAILABLE;
}

static void write_single_uri(FILE *uri, const tc_endpoint *place) {
    if (place->port != 0) {
        (void)fprintf(uri, "dns:///%s", place->address);
        return;
    }
    (void)fputs(UNIX_PREFIX, uri);
    for (const char *at = place->host; *at; at++)
        (void)fprintf(uri, strchr(NAME_BYTES "/", *at) ? "%c" : "%%%02X", (unsigned char)*at);
}

trawl_client_status tc_target_parse(const char *address, tc_target *target,
                                    trawl_client_error *error) {
    *target = (tc_target){0};
    tc_endpoint first;
    const char *rest = address;
    trawl_client_status status = tc_endpoint_next(&rest, &first, error);
    if (status != TRAWL_CLIENT_OK)
        return status;
    target->authority = strdup(first.authority);
    target->address = strdup(address);
    size_t size;
    FILE *uri = target->authority && target->address ? open_memstream(&target->uri, &size) : NULL;
    if (!uri)
        return tc_fail_memory(error);
    if (rest)
        status = write_list_uri(uri, address, error);
    else
        write_single_uri(uri, &first);
    bool complete = !ferror(uri);
    if (fclose(uri) != 0 || !complete || !target->uri)
        return tc_fail_memory(error);
    return status;
}

char *tc_target_resolve(const tc_target *target) {
    char *text = NULL;
    size_t size;
    FILE *uri = open_memstream(&text, &size);
    if (!uri)
        return NULL;
    bool complete = write_list_uri(uri, target->address, NULL) == TRAWL_CLIENT_OK && !ferror(uri);
    if (fclose(uri) == 0 && complete)
        return text;
    free(text);
    return NULL;
}

void tc_target_free(tc_target *target) {
    free(target->address);
    free(target->uri);
    free(target->authority);
}
