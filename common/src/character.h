/* Single characters of UTF-8. */
#ifndef LISTS_CHARACTER_H
#define LISTS_CHARACTER_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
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
    const uint8_t *bytes = data;
    if (bytes[0] < 0x80)
        return (character){bytes[0], 1};
    /* Most alphabets take two bytes, and the call below would double their cost. */
    if (bytes[0] >= 0xC2 && bytes[0] < 0xE0 && size > 1 && (bytes[1] & 0xC0) == 0x80)
        return (character){(bytes[0] & 0x1F) << 6 | (bytes[1] & 0x3F), 2};
    int32_t code;
    utf8proc_ssize_t used = utf8proc_iterate(bytes, size < 4 ? (utf8proc_ssize_t)size : 4, &code);
    return used > 0 ? (character){code, (size_t)used} : (character){-1, 1};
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
