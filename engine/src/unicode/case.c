#include "unicode/case.h"

#include "base/bytes.h"
#include "base/utf8.h"
#include "trawl.h"

#include <stdatomic.h>
#include <utf8proc.h>

enum {
    GROUP_CODES = 32,
    CAPITAL_I_WITH_DOT = 0x130,
    SMALL_DOTLESS_I = 0x131
};

const char *trawl_unicode_version(void) {
    return utf8proc_unicode_version();
}

/* utf8proc has only the full folding. The lower case of the upper case makes the same classes as
 * the simple one, except that it would join the Turkish letters to i. */
uint32_t tw_fold(uint32_t code) {
    if (code < 0x80)
        return tw_lower((uint8_t)code);
    if (code == CAPITAL_I_WITH_DOT || code == SMALL_DOTLESS_I)
        return code;
    return (uint32_t)utf8proc_tolower(utf8proc_toupper((utf8proc_int32_t)code));
}

/* Ideographs, Hangul syllables, surrogates and private use: a third of the range, and no case. */
static bool is_caseless(uint32_t code) {
    return (code >= 0x3400 && code < 0xa000) || (code >= 0xac00 && code < 0xf900);
}

/* A bit for each character of a group that folding changes. It is worked out once in a process,
 * since it costs more than the rest of a small compile. Threads that race store the same value. */
static uint64_t changed_in_group(uint32_t group) {
    static atomic_uint_fast64_t known[TW_CASED_END / GROUP_CODES];
    uint64_t bits = atomic_load_explicit(&known[group], memory_order_relaxed);
    if (!bits) {
        bits = UINT64_C(1) << GROUP_CODES;
        for (uint32_t at = 0, first = group * GROUP_CODES; at < GROUP_CODES && !is_caseless(first);
             at++)
            bits |= (uint64_t)(tw_fold(first + at) != first + at) << at;
        atomic_store_explicit(&known[group], bits, memory_order_relaxed);
    }
    return (uint32_t)bits;
}

uint32_t tw_next_to_fold(uint32_t code) {
    for (; code < TW_CASED_END; code += GROUP_CODES - code % GROUP_CODES) {
        uint64_t later = changed_in_group(code / GROUP_CODES) >> code % GROUP_CODES;
        if (later)
            return code + (uint32_t)__builtin_ctzll(later);
    }
    return TW_CASED_END;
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
