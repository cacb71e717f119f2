#include "common/charset.h"

#include <stdint.h>
#include <string.h>

bool charset_open(iconv_t *converter, const char *name) {
    /* To iconv, "" means the locale's encoding, and a suffix such as //IGNORE drops bytes. */
    if (!*name || strchr(name, '/'))
        return false;
    *converter = iconv_open("UTF-8", name);
    return (intptr_t)*converter != -1;
}

bool charset_is_known(const char *name) {
    iconv_t converter;
    if (!charset_open(&converter, name))
        return false;
    iconv_close(converter);
    return true;
}
