/* A literal's encoded forms. Each function returns the form's size, which is all that it does if
 * `out` is NULL. */
#ifndef TRAWL_PLAN_ENCODINGS_H
#define TRAWL_PLAN_ENCODINGS_H

#include "base/bytes.h"

enum {
    TW_BASE64_ALIGNMENTS = 3
};

/* The literal is valid UTF-8. */
size_t tw_encode_utf16(const uint8_t *literal, size_t size, bool big_endian, uint8_t *out);

/* The characters of base64 that the literal alone determines when `alignment` bytes of its first
 * group of three come before it. In the alphabet for URLs the size is 0 unless that makes a
 * difference. */
size_t tw_encode_base64(const uint8_t *literal, size_t size, unsigned alignment, bool for_urls,
                        uint8_t *out);

#endif
