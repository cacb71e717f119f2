#include "unicode/case.h"

#include "base/bytes.h"
#include "base/utf8.h"

#include <utf8proc.h>

enum {
    CAPITAL_I_WITH_DOT = 0x130,
    SMALL_DOTLESS_I = 0x131
};

/* utf8proc has only the full folding. The lower case of the upper case makes the same classes as
 * the simple one, except that it would join the Turkish letters to i. */
uint32_t tw_fold(uint32_t code) {
    if (code < 0x80)
        return tw_lower((uint8_t)code);
    if (code == CAPITAL_I_WITH_DOT || code == SMALL_DOTLESS_I)
        return code;
    return (uint32_t)utf8proc_tolower(utf8proc_toupper((utf8proc_int32_t)code));
}

size_t tw_fold_into(uint32_t code, uint8_t *folded) {
    return (size_t)utf8proc_encode_char((utf8proc_int32_t)tw_fold(code), folded);
}

size_t tw_fold_text(const uint8_t *text, size_t size, uint8_t *folded) {
    size_t folded_size = 0;
    for (size_t at = 0; at < size;) {
        uint8_t unwanted[TW_UTF8_MAX_BYTES];
        uint8_t *out = folded ? folded + folded_size : unwanted;
        uint32_t code;
        int length = tw_utf8_decode(text + at, size - at, &code);
        if (length > 1) {
            folded_size += tw_fold_into(code, out);
            at += (size_t)length;
        } else {
            *out = tw_lower(text[at++]);
            folded_size++;
        }
    }
    return folded_size;
}
