/* Reading text in Unicode case or loose case. */
#include "view/readers.h"

/* No loose key holds a line feed, since that is read as a space. */
static const uint8_t ENDS_ANY_MATCH[] = "\n", SPACE[] = " ";

typedef struct reading {
    const tw_folding *folding;
    const tw_window *source;
} reading;

/* The gap that a character at this position goes on with, or a new one. */
static tw_gap *gap_at(tw_editor *editor, const reading *read, size_t at) {
    tw_view *view = editor->view;
    uint64_t offset = view->consumed + at;
    if (view->gap.end == offset)
        return &view->gap;
    uint8_t before = *tw_window_at(read->source, offset - 1);
    view->gap = (tw_gap){.has_space = tw_is_space(before)};
    /* Closing up behind a broken character could make a whole one of it. */
    tw_window cut = {read->source->bytes, read->source->start, offset, false};
    if (TW_UNLIKELY(before >= 0x80) && tw_window_character_start(&cut, offset) != offset)
        view->gap.length = TW_MAX_GAP_CHARACTERS;
    return &view->gap;
}

/* The first white space of a gap is read as a space, and all else in it as nothing. */
static size_t read_gap_character(tw_editor *editor, const reading *read, size_t at, size_t length,
                                 tw_fold_kind kind) {
    tw_gap *gap = gap_at(editor, read, at);
    if (kind == TW_FOLD_SPACE && !gap->has_space) {
        gap->has_space = true;
        if (length > 1)
            tw_editor_replace(editor, at, length, SPACE, 1);
    } else if (gap->length == TW_MAX_GAP_CHARACTERS) {
        tw_editor_replace(editor, at, length, ENDS_ANY_MATCH, 1);
    } else {
        size_t count = 1;
        while (length == count && at + count < editor->size &&
               gap->length + count < TW_MAX_GAP_CHARACTERS && tw_is_space(editor->text[at + count]))
            length = ++count; /* indentation is dropped in one step */
        gap->length += (uint32_t)count;
        tw_editor_delete(editor, at, length, kind != TW_FOLD_IGNORE);
    }
    gap->end = editor->view->consumed + at + length;
    return at + length;
}

/* Lone white space is not marked, but belongs to the gap if it follows one. */
static size_t read_gap(tw_editor *editor, const reading *read, size_t at, size_t length,
                       tw_fold_kind kind) {
    at = read_gap_character(editor, read, at, length, kind);
    while (read->folding->has_spaces && at < editor->size && tw_is_space(editor->text[at]))
        at = read_gap_character(editor, read, at, 1, TW_FOLD_SPACE);
    return at;
}

static size_t visit_any(tw_editor *editor, const reading *read, size_t at) {
    uint32_t code = 0;
    int decoded = tw_utf8_decode(editor->text + at, editor->size - at, &code);
    if (decoded == 1 && tw_is_space((uint8_t)code))
        return read_gap(editor, read, at, 1, TW_FOLD_SPACE);
    size_t length = (size_t)TW_MAX(decoded, 1);
    tw_fold_rule rule = tw_folding_rule(read->folding, code);
    if (rule.kind == TW_FOLD_KEEP)
        return at;
    if (rule.kind >= TW_FOLD_SPACE)
        return read_gap(editor, read, at, length, rule.kind);
    const uint8_t *folded = read->folding->bytes + rule.position;
    if (rule.kind == TW_FOLD_PATCH)
        tw_editor_patch(editor, at, folded, length);
    else
        tw_editor_replace(editor, at, length, folded, rule.size);
    if (rule.kind == TW_FOLD_IRREGULAR)
        editor->view->regular_from = tw_editor_offset(editor, at + length);
    return at;
}

/* Most marks are capitals of two bytes, as in Greek and Cyrillic. */
TW_INLINE size_t visit(tw_editor *editor, const void *context, size_t at) {
    const reading *read = context;
    const uint8_t *text = editor->text + at;
    if ((text[0] & 0xe0) == 0xc0 && at + 1 < editor->size && tw_utf8_is_continuation(text[1])) {
        tw_fold_rule rule =
            tw_folding_rule(read->folding, (text[0] & 0x1fu) << 6 | (text[1] & 0x3f));
        if (rule.kind == TW_FOLD_PATCH)
            tw_editor_patch(editor, at, read->folding->bytes + rule.position, 2);
        if (rule.kind <= TW_FOLD_PATCH)
            return at;
    }
    return visit_any(editor, read, at);
}

void tw_read_folded(tw_editor *editor, const tw_window *source, const tw_folding *folding) {
    const reading read = {folding, source};
    const uint64_t start = editor->view->consumed;
    editor->size = tw_less(tw_window_character_start(source, start + editor->size), start);
    editor->as_spaces = folding->has_spaces;
    if (!folding->page_count && !folding->has_spaces)
        return;
    size_t resume = 0;
    for (size_t piece = 0; piece < editor->size; piece += TW_PIECE_BYTES) {
        uint64_t marks[TW_PIECE_BYTES / 64 + 1];
        /* The marking sees the whole of a character that the piece's end cuts. */
        size_t left = editor->size - piece,
               seen = TW_MIN(left, TW_PIECE_BYTES + TW_TRIPLE_BYTES - 1);
        size_t size = TW_MIN(left, TW_PIECE_BYTES);
        if (editor->tier->mark_characters(&folding->triples, folding->has_spaces,
                                          editor->text + piece, seen, marks))
            resume = tw_editor_visit(editor, marks, piece, size, resume, visit, &read);
        if (editor->as_spaces)
            tw_editor_copy(editor, piece + size, 0);
    }
}
