/* The one spelling of a pattern and its options, which set_id.h defines. Two patterns are
 * identical if they are spelled alike. */
#ifndef COMMON_CANONICAL_H
#define COMMON_CANONICAL_H

#include "common/buffer.h"
#include "trawl.h"

/* Running out of memory sets `out->failed`. */
void canonical_append(byte_buffer *out, const trawl_pattern *pattern);

#endif
