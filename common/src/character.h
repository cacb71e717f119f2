/* Single characters of UTF-8. */
#ifndef COMMON_CHARACTER_H
#define COMMON_CHARACTER_H

#include "base/utf8.h"

#include <utf8proc.h>

enum {
    NO_BREAK_SPACE = 0xA0,
    ZERO_WIDTH_SPACE = 0x200B,
    BYTE_ORDER_MARK = 0xFEFF
};

typedef struct character {
    int32_t code; /* negative for a byte that is not part of valid UTF-8 */
    size_t size;
} character;

/* The character that begins `data`, which holds at least one byte. */
static inline character character_at(const void *data, size_t size) {
    uint32_t code;
    int length = tw_utf8_decode(data, size, &code);
    return length > 0 ? (character){(int32_t)code, (size_t)length} : (character){-1, 1};
}

/* Controls, and what breaks a line, turns its direction or has no shape. Variation selectors are
 * marks, and count as part of the character before them. */
static inline bool character_is_unseen(int32_t code) {
    const utf8proc_property_t *property = utf8proc_get_property(code);
    switch (property->category) {
    case UTF8PROC_CATEGORY_CC:
    case UTF8PROC_CATEGORY_CF:
    case UTF8PROC_CATEGORY_ZL:
    case UTF8PROC_CATEGORY_ZP:
        return true;
    default:
        return property->ignorable && property->category != UTF8PROC_CATEGORY_MN;
    }
}

#endif
