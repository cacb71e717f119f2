/* The gRPC calls on one connection, made straight on HTTP/2. A client on gRPC core spends as much
 * on a call as the server does, so on equal cores it would measure itself. */
#ifndef REMOTE_LOAD_SESSION_H
#define REMOTE_LOAD_SESSION_H

#include "remote/load/link.h"
#include "remote/load/plan.h"
#include "remote/load/tally.h"

#include <poll.h>

typedef struct load_session load_session;

/* The `index`th session of the plan. */
load_session *load_session_open(const load_plan *plan, size_t index, const wire_endpoint *place,
                                const connection_options *options, failure *why);
void load_session_close(load_session *session);

/* Begins the warm-up. From now on the outcome of each call goes into `tally`. */
void load_session_start(load_session *session, load_tally *tally, double now);

/* Reads what has arrived if `events` say so, makes the calls that are due, and writes. */
void load_session_advance(load_session *session, short events);

/* Says what to wait for, and lowers `*until` if it must advance before then in any case. Returns
 * false when the session has no more to do. */
bool load_session_wait(const load_session *session, struct pollfd *wanted, double *until);

#endif
