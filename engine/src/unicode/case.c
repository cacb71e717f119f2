#include "unicode/case.h"

#include "base/bytes.h"
#include "base/utf8.h"
#include "trawl.h"
#include "unicode/changed.h"

#include <stdlib.h>
#include <utf8proc.h>

enum {
    CASED_END = 0x20000, /* only the first two planes have letters with case */
    CAPITAL_I_WITH_DOT = 0x130,
    SMALL_DOTLESS_I = 0x131
};

const char *trawl_unicode_version(void) {
    return utf8proc_unicode_version();
}

static bool is_unicode_15_1_or_later(void) {
    char *rest;
    unsigned long major = strtoul(utf8proc_unicode_version(), &rest, 10);
    return major > 15 || (major == 15 && strtoul(rest + 1, NULL, 10) >= 1);
}

/* Unicode 15.1 gave simple folds to three characters that have no upper case of their own. */
static uint32_t fold_of_15_1(uint32_t code) {
    return code == 0x1fd3 ? 0x390 : code == 0x1fe3 ? 0x3b0 : code == 0xfb05 ? 0xfb06 : code;
}

/* utf8proc has only the full folding. The lower case of the upper case makes the same classes as
 * the simple one, except that it would join the Turkish letters to i. */
uint32_t tw_fold(uint32_t code) {
    if (code < 0x80)
        return tw_lower((uint8_t)code);
    if (code == CAPITAL_I_WITH_DOT || code == SMALL_DOTLESS_I)
        return code;
    if (fold_of_15_1(code) != code && is_unicode_15_1_or_later())
        return fold_of_15_1(code);
    return (uint32_t)utf8proc_tolower(utf8proc_toupper((utf8proc_int32_t)code));
}

static bool is_changed(uint32_t code) {
    /* Ideographs, Hangul syllables, surrogates and private use: a third of the range. */
    bool is_caseless = (code >= 0x3400 && code < 0xa000) || (code >= 0xac00 && code < 0xf900);
    return !is_caseless && tw_fold(code) != code;
}

uint32_t tw_next_to_fold(uint32_t code) {
    static tw_changed_cache cache;
    code = tw_next_changed(&cache, is_changed, code, CASED_END);
    return code < CASED_END ? code : TW_CODE_END;
}

size_t tw_fold_text(const uint8_t *text, size_t size, uint8_t *folded) {
    size_t folded_size = 0;
    for (size_t at = 0; at < size;) {
        uint8_t unwanted[TW_UTF8_MAX_BYTES];
        uint8_t *out = folded ? folded + folded_size : unwanted;
        uint32_t code;
        int length = tw_utf8_decode(text + at, size - at, &code);
        if (length > 1) {
            folded_size += tw_utf8_encode(tw_fold(code), out);
            at += (size_t)length;
        } else {
            *out = tw_lower(text[at++]);
            folded_size++;
        }
    }
    return folded_size;
}
