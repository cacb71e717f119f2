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
    if (view->gap.end != offset)
        view->gap = (tw_gap){.has_space = tw_is_space(*tw_window_at(read->source, offset - 1))};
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
        else if (editor->text[at] != ' ')
            tw_editor_patch(editor, at, SPACE, 1);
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

/* ASCII white space that follows a gap belongs to it, marked or not. */
static size_t read_spaces(tw_editor *editor, const reading *read, size_t at) {
    while (read->folding->has_spaces && at < editor->size && tw_is_space(editor->text[at]))
        at = read_gap_character(editor, read, at, 1, TW_FOLD_SPACE);
    return at;
}

/* A bit for each letter code that follows a key's space after the text before `offset`; all of them
 * if that text may not be read as it is written. */
static inline uint32_t letters_after_space(const reading *read, uint64_t offset) {
    if (offset < 2)
        return UINT32_MAX;
    const uint8_t *text = tw_window_at(read->source, offset);
    uint8_t near = text[-1], far = tw_is_space(text[-2]) ? ' ' : text[-2];
    if (tw_byte_set_has(&read->folding->never_spaced, near))
        return 0;
    if ((near | far) >= 0x80) {
        uint32_t code = tw_window_before(read->source, offset);
        if (code < 0x80 || tw_folding_rule(read->folding, code).kind != TW_FOLD_KEEP)
            return UINT32_MAX;
    }
    return read->folding->after_space[tw_letter_code(far)][tw_letter_code(near)];
}

/* Reads the run of white space that begins here, unless no match can hold it. */
static inline size_t visit_spaces(tw_editor *editor, const reading *read, size_t at) {
    const uint32_t letters = letters_after_space(read, editor->view->consumed + at);
    if (!letters)
        return at;
    size_t end = at + 1;
    while (end < editor->size && tw_is_space(editor->text[end]))
        end++;
    bool is_known = end < editor->size && editor->text[end] < 0x80;
    if (is_known && !(letters >> tw_letter_code(editor->text[end]) & 1))
        return end;
    return read_spaces(editor, read, at);
}

/* Closing up behind an invalid byte could make a character of it. */
static bool follows_invalid_byte(const reading *read, uint64_t offset) {
    return offset && *tw_window_at(read->source, offset - 1) >= 0x80 &&
           !tw_window_before(read->source, offset);
}

static size_t visit_any(tw_editor *editor, const reading *read, size_t at) {
    uint32_t code = 0;
    int decoded = tw_utf8_decode(editor->text + at, editor->size - at, &code);
    size_t length = (size_t)TW_MAX(decoded, 1);
    tw_fold_rule rule = tw_folding_rule(read->folding, code);
    if (rule.kind == TW_FOLD_KEEP ||
        (rule.kind >= TW_FOLD_ACCENT && follows_invalid_byte(read, editor->view->consumed + at)))
        return at;
    if (rule.kind >= TW_FOLD_SPACE)
        return read_spaces(editor, read, read_gap_character(editor, read, at, length, rule.kind));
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
    if (text[0] < 0x80)
        return visit_spaces(editor, read, at);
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

static uint64_t mark_piece(const tw_editor *editor, const tw_folding *folding, size_t piece,
                           uint64_t *marks) {
    const uint8_t *text = editor->text + piece;
    /* The marking sees the whole of a character that the piece's end cuts. */
    const size_t seen = TW_MIN(editor->size - piece, TW_PIECE_BYTES + TW_TRIPLE_BYTES - 1);
    if (!folding->has_spaces)
        return editor->tier->mark_characters(&folding->triples, text, seen, marks);
    uint64_t characters[TW_PIECE_BYTES / 64];
    const uint64_t spaced = editor->tier->mark_spaces(&folding->never_spaced, text, seen, marks);
    const uint64_t lettered =
        editor->tier->mark_characters(&folding->triples, text, seen, characters);
    for (uint64_t left = lettered; left; left &= left - 1)
        marks[__builtin_ctzll(left)] |= characters[__builtin_ctzll(left)];
    return spaced | lettered;
}

void tw_read_folded(tw_editor *editor, const tw_window *source, const tw_folding *folding) {
    const reading read = {folding, source};
    const uint64_t start = editor->view->consumed;
    editor->size = tw_less(tw_window_character_start(source, start + editor->size), start);
    if (!folding->page_count)
        return;
    size_t resume = editor->view->gap.end == start ? read_spaces(editor, &read, 0) : 0;
    for (size_t piece = 0; piece < editor->size; piece += TW_PIECE_BYTES) {
        uint64_t marks[TW_PIECE_BYTES / 64];
        uint64_t words = mark_piece(editor, folding, piece, marks);
        resume = tw_editor_visit(editor, marks, words, piece, resume, visit, &read);
    }
    /* A space at the end may turn out to begin a run. */
    if (folding->has_spaces && resume < editor->size && editor->text[editor->size - 1] == ' ')
        visit_spaces(editor, &read, editor->size - 1);
}
