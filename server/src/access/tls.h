/* The server's certificate and the clients' authority, which can change while it runs. */
#ifndef SERVER_ACCESS_TLS_H
#define SERVER_ACCESS_TLS_H

#include "base/failure.h"

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>

typedef struct tls tls;

/* NULL on failure. `client_ca` is NULL unless clients need certificates. The paths must outlive
 * the result. */
tls *tls_open(const char *certificate, const char *key, const char *client_ca, failure *why);
void tls_free(tls *self);

/* Reads the files again if they have changed, or if `always`. New connections use the result.
 * After a failure the old files hold. */
bool tls_reload(tls *self, bool always, failure *why);

/* For one port, which `self` must outlive. */
grpc_server_credentials *tls_credentials(tls *self);

#endif
