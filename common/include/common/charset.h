/* Character encodings, by the names that iconv has for them. */
#ifndef COMMON_CHARSET_H
#define COMMON_CHARSET_H

#include <iconv.h>
#include <stdbool.h>

/* Opens a converter from that encoding to UTF-8. */
bool charset_open(iconv_t *converter, const char *name);

bool charset_is_known(const char *name);

#endif
