/* A socket to one server, with or without TLS, that does not block once it is open. */
#ifndef REMOTE_LOAD_LINK_H
#define REMOTE_LOAD_LINK_H

#include "backend/connection_options.h"
#include "base/messages.h"
#include "wire/endpoint.h"

#include <openssl/ssl.h>
#include <sys/types.h>

typedef struct load_link {
    int socket; /* -1 if there is none */
    SSL *tls;
} load_link;

/* Close the link after a failure too. */
bool load_link_open(load_link *link, const wire_endpoint *place, const connection_options *options,
                    failure *why);
void load_link_close(load_link *link);

/* Each returns the bytes that it moved, 0 if it would have to wait, or -1 if the link is lost. */
ssize_t load_link_read(load_link *link, void *data, size_t size);
ssize_t load_link_write(load_link *link, const void *data, size_t size);

#endif
