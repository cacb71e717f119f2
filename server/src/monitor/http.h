/* Serves one page, /metrics, over HTTP from a thread of its own. */
#ifndef SERVER_MONITOR_HTTP_H
#define SERVER_MONITOR_HTTP_H

#include "host/address.h"

#include <common/buffer.h>

typedef struct http_server {
    void (*write_page)(void *context, byte_buffer *page);
    void *context;
    struct MHD_Daemon *daemon;
} http_server;

/* Set the first two fields before. Fills in the port's number. */
bool http_start(http_server *self, address *where, failure *why);
void http_stop(http_server *self);

#endif
