/* Reading text as UTF-16. Every character is an edit, but a run of alike ones is a single entry of
 * the map. */
#include "view/readers.h"

/* Stands for a lone surrogate or half a unit. It is no UTF-8, so no key that is sought here has it.
 */
static const uint8_t NO_CHARACTER[] = {0xff};

static uint32_t unit_at(const uint8_t *text, trawl_encoding encoding) {
    bool is_big = encoding == TRAWL_ENCODING_UTF16BE;
    return (uint32_t)text[!is_big] << 8 | text[is_big];
}

void tw_read_utf16(tw_editor *editor, trawl_encoding encoding, bool is_odd) {
    const size_t end = editor->size;
    size_t at = 0;
    if (is_odd && !editor->view->consumed && end)
        tw_editor_delete(editor, at++, 1, false);
    while (at < end) {
        const uint8_t *text = editor->text + at;
        size_t left = editor->available - at, length = TW_MIN(left, 2);
        uint32_t code = left >= 2 ? unit_at(text, encoding) : 0;
        bool is_high = tw_is_high_surrogate(code);
        if (left < (is_high ? 4 : 2) && !editor->last) {
            editor->size = at;
            return;
        }
        if (is_high && left >= 4 && tw_is_low_surrogate(unit_at(text + 2, encoding))) {
            code = tw_join_surrogates(code, unit_at(text + 2, encoding));
            length = 4;
        }
        uint8_t bytes[TW_UTF8_MAX_BYTES];
        if (length < 2 || tw_is_high_surrogate(code) || tw_is_low_surrogate(code))
            tw_editor_replace(editor, at, length, NO_CHARACTER, 1);
        else
            tw_editor_replace(editor, at, length, bytes, tw_utf8_encode(code, bytes));
        at += length;
    }
}
