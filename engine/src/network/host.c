#include "network/host.h"

#include "base/utf8.h"

#include <utf8proc.h>

const uint8_t *tw_host_trim(const uint8_t *name, size_t *size) {
    size_t lead = *size >= 2 && name[0] == '*' && name[1] == '.' ? 2 : *size && name[0] == '.';
    *size -= lead;
    *size -= *size && name[lead + *size - 1] == '.';
    return name + lead;
}

/* The length of a character that an international name can hold, or 0. Some hold emoji. */
static size_t international_length(const uint8_t *text, size_t size) {
    uint32_t code;
    int length = tw_utf8_decode(text, size, &code);
    if (length < 2)
        return 0;
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    bool is_space_or_control = category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_CC;
    return is_space_or_control ? 0 : (size_t)length;
}

size_t tw_host_fault(const uint8_t *name, size_t size) {
    size_t label_start = 0;
    for (size_t at = 0; at < size;) {
        if (name[at] == '.' && at > label_start) {
            label_start = ++at;
            continue;
        }
        size_t length = tw_is_label_byte(name[at]) ? 1 : international_length(name + at, size - at);
        if (!length)
            return at;
        at += length;
    }
    return label_start < size ? SIZE_MAX : size;
}
