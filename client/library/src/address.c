#include "address.h"

#include "error.h"
#include "wire/endpoint.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static trawl_client_status next_endpoint(const char **rest, wire_endpoint *place,
                                         trawl_client_error *error) {
    if (!wire_endpoint_next(rest, place))
        return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT, "%s", place->fault);
    return TRAWL_CLIENT_OK;
}

/* gRPC takes a list only as numbers of one family, so IPv4 is written in its IPv6 form. */
static void append_resolved(FILE *uri, const wire_endpoint *place, trawl_client_error *error) {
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
        wire_endpoint place;
        trawl_client_status status = next_endpoint(&rest, &place, error);
        if (status != TRAWL_CLIENT_OK)
            return status;
        if (place.port == 0)
            return tc_fail(error, TRAWL_CLIENT_INVALID_ARGUMENT,
                           "\"%s\" cannot be part of a list of addresses", place.address);
        append_resolved(uri, &place, error);
    }
    return ftell(uri) > 0 ? TRAWL_CLIENT_OK : TRAWL_CLIENT_UNAVAILABLE;
}

static void write_single_uri(FILE *uri, const wire_endpoint *place) {
    if (place->port != 0) {
        (void)fprintf(uri, "dns:///%s", place->address);
        return;
    }
    (void)fputs(WIRE_UNIX_PREFIX, uri);
    for (const char *at = place->host; *at; at++)
        (void)fprintf(uri, strchr(WIRE_HOST_BYTES "/", *at) ? "%c" : "%%%02X", (unsigned char)*at);
}

trawl_client_status tc_target_parse(const char *address, tc_target *target,
                                    trawl_client_error *error) {
    *target = (tc_target){0};
    wire_endpoint first;
    const char *rest = address;
    trawl_client_status status = next_endpoint(&rest, &first, error);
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
