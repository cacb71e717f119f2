/* Keeps pages of other sites from using the server through their visitors' browsers.
 *
 * Such a page has two ways in. It can send a request here, and the browser then names the page's
 * site in Origin. Or it can make its own host name resolve to this machine (DNS rebinding), and
 * the browser then has that name in Host. */
#ifndef SERVER_HTTP_ORIGINS_H
#define SERVER_HTTP_ORIGINS_H

#include "base/failure.h"
#include "http/credentials.h"

typedef struct origin_policy {
    const char *listen;  /* --http-listen, whose host name is our own */
    bool is_local;       /* only this machine can connect */
    const char *hosts;   /* --http-allow-host, or NULL */
    const char *origins; /* --http-allow-origin, or NULL */
} origin_policy;

/* Refuses a flag's entry that could never match. */
bool origin_policy_check(const origin_policy *self, failure *why);

/* `host` is the header, or NULL. `secured` is NULL without TLS. */
bool origin_check_host(const origin_policy *self, const char *host, const credentials *secured,
                       failure *why);

/* `origin` is the header, or NULL. Sets `*is_guest` for another site that the flag allows. */
bool origin_check_site(const origin_policy *self, const char *origin, const char *host,
                       bool *is_guest, failure *why);

#endif
