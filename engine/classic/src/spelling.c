#include "classic/spelling.h"

#include <utf8proc.h>

#include "plan/spelling.h"

/* Taken as a pattern, the text becomes a key by the very code that folds the other keys. */
static bool spell_as_key(const void *text, size_t size, byte_buffer *spelled) {
    trawl_pattern pattern = TRAWL_PATTERN_INIT;
    pattern.literal = text;
    pattern.literal_size = size;
    pattern.case_mode = TRAWL_CASE_UNICODE;
    trawl_list *list = NULL;
    tw_keys keys = {0};
    bool ok = trawl_list_new(&list, NULL) == TRAWL_OK &&
              trawl_list_add(list, &pattern, NULL) == TRAWL_OK &&
              tw_keys_of_case(&keys, list, TRAWL_CASE_UNICODE, NULL) == TRAWL_OK;
    if (ok) {
        byte_buffer_append(spelled, tw_key_text(&keys, 0), tw_key_length(&keys, 0));
    }
    tw_keys_free(&keys);
    trawl_list_free(list);
    return ok && !spelled->failed;
}

bool classic_spell(const void *text, size_t size, trawl_case case_mode, byte_buffer *spelled) {
    if (case_mode == TRAWL_CASE_UNICODE && size > 0) {
        return spell_as_key(text, size, spelled);
    }
    size_t first = spelled->size;
    byte_buffer_append(spelled, text, size);
    for (size_t at = first; case_mode == TRAWL_CASE_ASCII && at < spelled->size; at++) {
        spelled->data[at] = (char)tw_lower((uint8_t)spelled->data[at]);
    }
    return !spelled->failed;
}

size_t classic_character_size(const void *text, size_t size) {
    utf8proc_int32_t code;
    utf8proc_ssize_t length = utf8proc_iterate(text, (utf8proc_ssize_t)size, &code);
    return length > 0 ? (size_t)length : 1;
}

size_t classic_unspelled_offset(const void *text, size_t size, const byte_buffer *spelled,
                                size_t offset) {
    size_t original = 0;
    for (size_t at = 0; at < offset;) {
        at += classic_character_size(spelled->data + at, spelled->size - at);
        if (at <= offset) {
            original += classic_character_size((const char *)text + original, size - original);
        }
    }
    return original;
}
