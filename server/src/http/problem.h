/* A failed call as an HTTP error, in the form of RFC 9457. */
#ifndef SERVER_HTTP_PROBLEM_H
#define SERVER_HTTP_PROBLEM_H

#include "http/request.h"

/* Replaces the request's reply with its failure. A status that the reply has already stays. */
void problem_reply(http_request *request);

#endif
