/* The parts of the server that the HTTP door works with. */
#ifndef SERVER_HTTP_SETTINGS_H
#define SERVER_HTTP_SETTINGS_H

#include "access/tls.h"
#include "host/placement.h"
#include "rpc/door.h"
#include "service/health.h"
#include "service/matcher.h"

/* All that this points at must outlive the door. */
typedef struct http_settings {
    const config *config;
    const placement *placement;
    rpc_shared *shared;
    tls *tls; /* NULL for plain HTTP */
    const health *health;
    matcher *service;
    size_t first_worker; /* the service's workers from this one on are the door's */
} http_settings;

#endif
