#include "unicode/folding.h"

#include "base/utf8.h"
#include "unicode/case.h"

#include <stdlib.h>
#include <utf8proc.h>

/* Each character of the keys has a width, the most bytes that fold to it; the others have 0. With
 * `measuring`, sums the widths; without, gives each character its own. Returns the largest sum. */
static size_t visit_characters(tw_folding *folding, const tw_keys *keys, uint8_t *widths,
                               bool measuring) {
    size_t longest = 0;
    for (size_t key = 0; key < keys->count; key++) {
        const uint8_t *text = tw_key_text(keys, key);
        size_t sum = 0;
        for (size_t at = 0, size = tw_key_length(keys, key); at < size;) {
            uint32_t code = TW_CASED_END;
            int decoded = tw_utf8_decode(text + at, size - at, &code);
            size_t length = (size_t)TW_MAX(decoded, 1);
            folding->has_stray_bytes |= decoded <= 0;
            if (code < TW_CASED_END && !measuring)
                widths[code] = (uint8_t)length;
            sum += code < TW_CASED_END ? widths[code] : length;
            at += length;
        }
        longest = TW_MAX(longest, sum);
    }
    return longest;
}

static void add_source(tw_folding *folding, const uint8_t *bytes, size_t length) {
    /* Shorter sources allow any third byte, so they must not share a bucket with longer ones. */
    unsigned bucket = length == 2 ? bytes[0] % 4 : 4 + bytes[1] % 4;
    for (size_t at = 0; at < length; at++) {
        folding->in_source[bytes[at]] = true;
        if (at < TW_TRIPLE_BYTES)
            tw_triples_allow(&folding->sources, bucket, at, bytes[at]);
    }
    for (unsigned byte = 0; length == 2 && byte < 256; byte++)
        tw_triples_allow(&folding->sources, bucket, 2, (uint8_t)byte);
}

static void find_sources(tw_folding *folding, uint8_t *widths) {
    for (uint32_t code = 0x80; code < TW_TWO_BYTE_END; code++)
        folding->pairs[code] = (uint16_t)(0x80c0 | code >> 6 | (code & 0x3f) << 8);
    for (uint32_t code = tw_next_to_fold(0x80); code < TW_CASED_END;
         code = tw_next_to_fold(code + 1)) {
        uint32_t folded = tw_fold(code);
        uint8_t bytes[TW_UTF8_MAX_BYTES];
        if (code < TW_TWO_BYTE_END)
            folding->pairs[code] =
                tw_fold_into(code, bytes) == 2 ? (uint16_t)(bytes[0] | bytes[1] << 8) : 0;
        if (folded >= TW_CASED_END || !widths[folded])
            continue;
        size_t length = (size_t)utf8proc_encode_char((utf8proc_int32_t)code, bytes);
        widths[folded] = (uint8_t)TW_MAX(widths[folded], length);
        add_source(folding, bytes, length);
    }
}

tw_folding *tw_folding_new(const tw_keys *keys) {
    tw_folding *folding = calloc(1, sizeof *folding);
    uint8_t *widths = calloc(TW_CASED_END, 1);
    if (!folding || !widths) {
        free(folding);
        free(widths);
        return NULL;
    }
    visit_characters(folding, keys, widths, false);
    find_sources(folding, widths);
    folding->longest_source = visit_characters(folding, keys, widths, true);
    free(widths);
    return folding;
}
