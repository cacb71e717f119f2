/* A set's description, out of the reply that carries it. */
#ifndef TRAWL_CLIENT_SET_INFO_H
#define TRAWL_CLIENT_SET_INFO_H

#include "trawl_client.h"

#include <trawl/v1/matcher.pb-c.h>

/* The result points into the message. */
trawl_client_set_info tc_set_info_view(const Trawl__V1__PatternSet *message);

/* Describes `message`, a part of `reply`, and takes the reply over even if it fails. `info` may be
 * NULL. */
trawl_client_status tc_set_info_adopt(void *reply, const Trawl__V1__PatternSet *message,
                                      trawl_client_set_info **info, trawl_client_error *error);

#endif
