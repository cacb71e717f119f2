/* A server's address as users write it: HOST, HOST:PORT, [IPV6]:PORT or unix:PATH, or several of
 * them with commas between. */
#ifndef TRAWL_WIRE_ENDPOINT_H
#define TRAWL_WIRE_ENDPOINT_H

#include <stdbool.h>
#include <stddef.h>

#define WIRE_MAX_HOST_BYTES 255
#define WIRE_HOST_BYTES "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_."
#define WIRE_UNIX_PREFIX "unix:"

/* One item of an address. */
typedef struct wire_endpoint {
    char host[WIRE_MAX_HOST_BYTES + 1];       /* without brackets; or the path of a Unix socket */
    unsigned port;                            /* 0 for a Unix socket */
    char address[WIRE_MAX_HOST_BYTES + 16];   /* the item in full */
    char authority[WIRE_MAX_HOST_BYTES + 16]; /* what the server's certificate must be made for */
    char fault[WIRE_MAX_HOST_BYTES + 160];    /* why it was refused; control bytes become '?' */
} wire_endpoint;

/* Reads the first item of `*rest`, and moves that on to the next one, or to NULL. */
bool wire_endpoint_next(const char **rest, wire_endpoint *place);

#endif
