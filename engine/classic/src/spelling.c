#include "classic/spelling.h"

#include "base/bytes.h"
#include "base/utf8.h"
#include "unicode/case.h"

static bool fold(const void *text, size_t size, byte_buffer *spelled) {
    if (!byte_buffer_reserve(spelled, tw_fold_text(text, size, NULL)))
        return false;
    spelled->size += tw_fold_text(text, size, (uint8_t *)spelled->data + spelled->size);
    return true;
}

bool classic_spell(const void *text, size_t size, trawl_case case_mode, byte_buffer *spelled) {
    if (case_mode == TRAWL_CASE_UNICODE)
        return fold(text, size, spelled);
    size_t first = spelled->size;
    byte_buffer_append(spelled, text, size);
    for (size_t at = first; case_mode == TRAWL_CASE_ASCII && at < spelled->size; at++)
        spelled->data[at] = (char)tw_lower((uint8_t)spelled->data[at]);
    return !spelled->failed;
}

size_t classic_character_size(const void *text, size_t size) {
    uint32_t code;
    int length = tw_utf8_decode(text, size, &code);
    return length > 0 ? (size_t)length : 1;
}

size_t classic_unspelled_offset(const void *text, size_t size, const byte_buffer *spelled,
                                size_t offset) {
    size_t original = 0;
    for (size_t at = 0; at < offset;) {
        at += classic_character_size(spelled->data + at, spelled->size - at);
        if (at <= offset)
            original += classic_character_size((const char *)text + original, size - original);
    }
    return original;
}
