/* The server's certificate and the clients' authority, which can change while it runs. */
#ifndef SERVER_ACCESS_TLS_H
#define SERVER_ACCESS_TLS_H

#include "base/failure.h"

#include <common/buffer.h>
#include <wire/grpc_api.h>

typedef struct tls tls;

/* NULL on failure. `client_ca` is NULL unless clients need certificates. The paths must outlive
 * the result. */
tls *tls_open(const char *certificate, const char *key, const char *client_ca, failure *why);
void tls_free(tls *self);

/* Reads the files again if they have changed, or if `always`. New connections use the result.
 * After a failure the old files hold. */
bool tls_reload(tls *self, bool always, failure *why);

/* For a door that does TLS itself; any thread may ask. If the last good load is newer than
 * `*generation`, which starts at 0, it appends the certificate, the key and the clients' authority
 * (nothing if there is none), updates `*generation` and returns true. */
bool tls_copy_files(tls *self, uint64_t *generation, byte_buffer pem[3]);

/* For one port, which `self` must outlive. */
grpc_server_credentials *tls_credentials(tls *self);

#endif
