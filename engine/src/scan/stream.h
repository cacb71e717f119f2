/* Streams, beyond what the public header offers. */
#ifndef TRAWL_SCAN_STREAM_H
#define TRAWL_SCAN_STREAM_H

#include "trawl.h"

/* A stream in mode ALL that may leave out a match which lies within one that it reports. */
trawl_status tw_stream_new_cover(const trawl_set *set, const trawl_scan_options *options,
                                 trawl_stream **stream, trawl_error *error);

#endif
