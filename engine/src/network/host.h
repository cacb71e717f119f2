/* Host names, as the patterns of the domain boundary. */
#ifndef TRAWL_NETWORK_HOST_H
#define TRAWL_NETWORK_HOST_H

#include "base/bytes.h"

/* An ASCII letter or digit, - or _. */
static inline bool tw_is_label_byte(uint8_t byte) {
    return tw_is_alphanumeric(byte) || byte == '-' || byte == '_';
}

/* The name without a leading "*." or "." and a trailing ".". `size` is changed to suit. */
const uint8_t *tw_host_trim(const uint8_t *name, size_t *size);

/* The offset of the first byte that keeps a trimmed name from being labels with dots between them;
 * its size if a label is missing at the end; SIZE_MAX if it is a host name. */
size_t tw_host_fault(const uint8_t *name, size_t size);

#endif
