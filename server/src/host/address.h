/* An address to listen on: HOST:PORT, [IPV6]:PORT, :PORT for every interface, or unix:PATH. */
#ifndef SERVER_HOST_ADDRESS_H
#define SERVER_HOST_ADDRESS_H

#include "base/failure.h"

#include <sys/socket.h>

typedef struct address {
    struct sockaddr_storage socket;
    socklen_t size;
} address;

typedef struct address_text {
    char text[128];
} address_text;

/* A host name stands for one address, IPv4 if it has one. */
bool address_parse(address *self, const char *text, failure *why);

/* Whether only this machine can connect. */
bool address_is_local(const address *self);

address_text address_show(const address *self);

/* Does nothing to a Unix socket's address. */
void address_set_port(address *self, int port);

/* Returns a listening socket and fills in its port, or returns -1. Takes over a Unix socket only
 * if nothing listens on it. */
int address_listen(address *self, failure *why);

/* Removes a Unix socket's file. */
void address_unlink(const address *self);

#endif
