/* A scan by a classic matcher. It gives what a trawl_stream gives, for any list that
 * classic_supports and with every mode and tag, but in bytes only and without decoding. */
#ifndef CLASSIC_STREAM_H
#define CLASSIC_STREAM_H

#include "classic/search.h"

/* Returns 0 to go on, or anything else to hear no more of this input. */
typedef int (*classic_on_matches)(void *context, const trawl_match *matches, size_t count);

typedef struct classic_stream classic_stream;

/* The options' tags must outlive the stream. */
classic_stream *classic_stream_new(const classic_set *set, const trawl_scan_options *options,
                                   classic_on_matches on_matches, void *context);
void classic_stream_free(classic_stream *stream);

bool classic_stream_write(classic_stream *stream, const void *data, size_t size);
bool classic_stream_end(classic_stream *stream);
void classic_stream_reset(classic_stream *stream);

/* No match that is still to be delivered starts before this offset. */
uint64_t classic_stream_settled(const classic_stream *stream);

/* Since the stream was made. Each case mode in the set reads the text once. */
classic_effort classic_stream_effort(const classic_stream *stream);

#endif
