/* Reading text with its escapes decoded. */
#include "view/escapes.h"
#include "view/readers.h"

enum {
    /* Terminal sequences are dropped until so many bytes of them have come in a row. */
    MAX_DROPPED_BYTES = 4096
};

static void drop(tw_editor *editor, size_t at, size_t length) {
    tw_gap *gap = &editor->view->gap;
    uint64_t offset = editor->view->consumed + at;
    if (gap->end != offset)
        gap->length = 0;
    if (gap->length >= MAX_DROPPED_BYTES)
        return;
    tw_editor_delete(editor, at, length, false);
    gap->length += (uint32_t)length;
    gap->end = offset + length;
}

static size_t read_escape(tw_editor *editor, tw_unescape *unescape, size_t at) {
    tw_unescaped meaning;
    int length = unescape(editor->text + at, editor->available - at, editor->last, &meaning);
    if (length == TW_ESCAPE_CUT_SHORT)
        editor->size = at;
    if (length <= 0)
        return at;
    if (length == 1)
        tw_editor_patch(editor, at, meaning.bytes, 1);
    else if (meaning.size)
        tw_editor_replace(editor, at, (size_t)length, meaning.bytes, meaning.size);
    else
        drop(editor, at, (size_t)length);
    return at + (size_t)length;
}

typedef struct decoder {
    tw_unescape *unescape;
    uint8_t first_bytes[2];
} decoder;

/* In the order of the bits of trawl_decode. */
static const decoder DECODERS[] = {{tw_unescape_json, {'\\', '\\'}},
                                   {tw_unescape_url, {'%', '+'}},
                                   {tw_unescape_html, {'&', '&'}},
                                   {tw_unescape_ansi, {0x1b, 0x1b}}};

typedef struct reading {
    const decoder *kind;
    const tw_idle_escapes *idle;
} reading;

TW_INLINE size_t visit(tw_editor *editor, const void *context, size_t at) {
    const reading *read = context;
    const uint8_t *text = editor->text + at;
    if (read->idle && at + 2 < editor->size &&
        (read->idle->letters[text[1]] & read->idle->next[text[2]]))
        return at + 2;
    return read_escape(editor, read->kind->unescape, at);
}

void tw_read_escapes(tw_editor *editor, trawl_decode decoder_bit, const tw_idle_escapes *idle) {
    const reading read = {&DECODERS[__builtin_ctz(decoder_bit)], idle};
    const uint8_t *first_bytes = read.kind->first_bytes;
    const size_t end = editor->size; /* which an escape may reach beyond */
    size_t resume = 0;
    for (size_t piece = 0; piece < TW_MIN(end, editor->size); piece += TW_PIECE_BYTES) {
        uint64_t marks[TW_PIECE_BYTES / 64];
        uint64_t words =
            editor->tier->mark_either(first_bytes[0], first_bytes[1], editor->text + piece,
                                      TW_MIN(end - piece, TW_PIECE_BYTES), marks);
        resume = tw_editor_visit(editor, marks, words, piece, resume, visit, &read);
    }
}
