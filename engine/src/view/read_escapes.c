/* Reading text with its escapes decoded. */
#include "view/escapes.h"
#include "view/readers.h"

enum {
    /* Terminal sequences are dropped until so many bytes of them have come in a row. */
    MAX_DROPPED_BYTES = 4096
};

typedef struct decoder {
    tw_unescape *unescape;
    const char *first_bytes;
} decoder;

/* In the order of the bits of trawl_decode. */
static const decoder DECODERS[] = {{tw_unescape_json, "\\"},
                                   {tw_unescape_url, "%+"},
                                   {tw_unescape_html, "&"},
                                   {tw_unescape_ansi, "\x1b"}};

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

TW_INLINE size_t visit(tw_editor *editor, const void *context, size_t at) {
    const decoder *kind = context;
    tw_unescaped meaning;
    int length = kind->unescape(editor->text + at, editor->available - at, editor->last, &meaning);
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

void tw_read_escapes(tw_editor *editor, trawl_decode decoder_bit) {
    const decoder *kind = &DECODERS[__builtin_ctz(decoder_bit)];
    tw_byte_set first_bytes = {0};
    for (const char *byte = kind->first_bytes; *byte; byte++)
        tw_byte_set_add(&first_bytes, (uint8_t)*byte);
    const size_t end = editor->size; /* which an escape may reach beyond */
    size_t resume = 0;
    for (size_t piece = 0; piece < TW_MIN(end, editor->size); piece += TW_PIECE_BYTES) {
        uint64_t marks[TW_PIECE_BYTES / 64];
        size_t size = TW_MIN(end - piece, TW_PIECE_BYTES);
        const uint8_t *text = editor->text + piece;
        /* For one byte that is mostly absent, memchr is about twice as fast as marking. */
        if (!kind->first_bytes[1] && !memchr(text, kind->first_bytes[0], size))
            continue;
        if (editor->tier->mark_bytes(&first_bytes, text, size, marks))
            resume = tw_editor_visit(editor, marks, piece, size, resume, visit, kind);
    }
}
