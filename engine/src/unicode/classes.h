/* The classes of characters that boundaries tell apart. */
#ifndef TRAWL_UNICODE_CLASSES_H
#define TRAWL_UNICODE_CLASSES_H

#include "base/bytes.h"

bool tw_is_letter_mark_or_digit(uint32_t code);

static inline bool tw_is_word_character(uint32_t code) {
    if (code < 0x80)
        return tw_is_alphanumeric((uint8_t)code) | (code == '_');
    return tw_is_letter_mark_or_digit(code);
}

/* Of a script that puts no spaces between words: Han, kana, Thai, Lao, Khmer or Myanmar. */
bool tw_is_spaceless(uint32_t code);

bool tw_is_hangul(uint32_t code);

typedef struct tw_code_range {
    uint32_t first, last;
} tw_code_range;

/* The ranges are ascending. */
static inline bool tw_code_in(uint32_t code, const tw_code_range *ranges, size_t count) {
    for (size_t at = 0; at < count && code >= ranges[at].first; at++)
        if (code <= ranges[at].last)
            return true;
    return false;
}

#define TW_CODE_IN(code, ranges) tw_code_in(code, ranges, sizeof(ranges) / sizeof *(ranges))

#endif
