/* Keeps connections from using up the process's descriptors.
 *
 * gRPC before 1.56 stops accepting for good at the first accept that fails (CVE-2023-4785). And
 * with any version, a server without descriptors can neither store a set nor read a changed file.
 * So near the limit a new connection is closed at once, and its client tries again or elsewhere. */
#ifndef SERVER_SHIMS_ACCEPT_H
#define SERVER_SHIMS_ACCEPT_H

#include <stdint.h>

/* Lets one listening socket use the reserve, so that metrics can be read while it is needed. */
void accept_exempt(int listener);

/* The connections that were closed so. */
uint64_t accept_refusals(void);

#endif
