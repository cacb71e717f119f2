/* A caller's options, checked and turned into messages that point into them. */
#ifndef TRAWL_CLIENT_OPTIONS_H
#define TRAWL_CLIENT_OPTIONS_H

#include "trawl_client.h"

#include <trawl/v1/matcher.pb-c.h>

trawl_client_status tc_scan_options(const trawl_client_scan_options *options,
                                    Trawl__V1__ScanOptions *message, trawl_client_error *error);
trawl_client_status tc_rewrite_options(const trawl_rewrite_options *options,
                                       Trawl__V1__ReplaceOptions *message,
                                       trawl_client_error *error);

#endif
