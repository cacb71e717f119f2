/* The backend that matches on a server. */
#ifndef REMOTE_BACKEND_H
#define REMOTE_BACKEND_H

#include "backend/backend.h"
#include "trawl_client.h"

extern const backend remote_backend;

/* What the server said of a set that this backend opened. It lasts as long as the set. */
const trawl_client_set_info *remote_set_info(const void *opened);

#endif
