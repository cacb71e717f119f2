/* The files of --tls-cert, --tls-key and --tls-client-ca as GnuTLS needs them, which is the TLS
 * library of libmicrohttpd. That library takes them only once, at its start, so each connection is
 * given the newest here. One thread owns a keyring and all that it lends. */
#ifndef SERVER_HTTP_CREDENTIALS_H
#define SERVER_HTTP_CREDENTIALS_H

#include "access/tls.h"

#include <gnutls/gnutls.h>

typedef struct credentials credentials;

/* Starts as {.files = ...}. */
typedef struct keyring {
    tls *files;
    uint64_t generation;
    credentials *newest;
} keyring;

/* Takes over files that were loaded since the last call. After a failure the old ones hold. */
bool keyring_refresh(keyring *self, failure *why);
void keyring_free(keyring *self);

/* Makes a session that has not begun its handshake use the newest, which the caller releases when
 * the session is over. */
credentials *keyring_lend(keyring *self, gnutls_session_t session);
void credentials_release(credentials *self);

/* Whether the server's certificate is for this host name. */
bool credentials_name(const credentials *self, const char *host);

#endif
