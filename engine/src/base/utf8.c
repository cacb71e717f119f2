#include "base/utf8.h"

size_t tw_utf8_valid_prefix(const uint8_t *text, size_t size) {
    size_t at = 0;
    uint32_t code;
    for (int length; (length = tw_utf8_decode(text + at, size - at, &code)) > 0;)
        at += (size_t)length;
    return at;
}
