/* Streams, beyond what the public header offers. */
#ifndef TRAWL_SCAN_STREAM_H
#define TRAWL_SCAN_STREAM_H

#include "trawl.h"
#include "json/outline.h"

/* Prepares a new stream for rewriting. In mode ALL it may then leave out a match which lies within
 * one that it reports, and in JSON it settles no part of a number before the whole. */
void tw_stream_serve_rewriter(trawl_stream *stream);

/* The token of a match that such a stream is delivering; plain text unless it decodes JSON. */
tw_json_token tw_stream_token(const trawl_stream *stream, const trawl_match *match);

#endif
