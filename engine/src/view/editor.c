#include "view/editor.h"

#include "base/memory.h"

tw_editor tw_editor_open(tw_view *view, const tw_tier *tier, const tw_window *source,
                         uint64_t limit) {
    return (tw_editor){.view = view,
                       .tier = tier,
                       .text = tw_window_at(source, view->consumed),
                       .size = tw_less(limit, view->consumed),
                       .available = source->end - view->consumed,
                       .last = source->last,
                       .lag = view->window.end - view->window.start,
                       .ahead = TW_FIRST_COPY_AHEAD};
}

static bool make_room(tw_editor *editor, size_t needed) {
    tw_view *view = editor->view;
    uint8_t *buffer = editor->failed ? NULL : tw_grow(view->buffer, &view->capacity, needed, 1);
    editor->failed = !buffer;
    if (!buffer)
        return false;
    view->buffer = buffer;
    if (!view->is_copy)
        memcpy(buffer, view->window.bytes, view->window.end - view->window.start);
    view->window.bytes = buffer;
    view->is_copy = true;
    return true;
}

/* Leaves room for `growth` bytes more than the text has. */
TW_INLINE bool copy(tw_editor *editor, size_t to, size_t growth) {
    tw_view *view = editor->view;
    size_t needed = editor->size + editor->lag + growth;
    if (TW_UNLIKELY(!view->is_copy || needed > view->capacity) && !make_room(editor, needed))
        return false;
    size_t from = editor->copied;
    if (to <= from)
        return true;
    memcpy(view->buffer + (from + editor->lag), editor->text + from, to - from);
    editor->copied = to;
    return true;
}

bool tw_editor_copy(tw_editor *editor, size_t to) {
    return copy(editor, to, 0);
}

TW_INLINE void add_edit(tw_editor *editor, tw_edit edit) {
    tw_view *view = editor->view;
    if (TW_UNLIKELY(view->edit_count == view->edit_capacity)) {
        tw_edit *edits =
            tw_grow(view->edits, &view->edit_capacity, view->edit_count + 1, sizeof edit);
        editor->failed |= !edits;
        if (!edits)
            return;
        view->edits = edits;
    }
    view->edits[view->edit_count++] = edit;
}

/* The last edit, if it ends just where `edit` begins and is of its size. */
static tw_edit *edit_to_join(tw_view *view, const tw_edit *edit) {
    tw_edit *last = view->edit_count ? &view->edits[view->edit_count - 1] : NULL;
    bool joins = last && last->size == edit->size &&
                 last->source + (uint64_t)last->source_size * last->repeats == edit->source;
    return joins ? last : NULL;
}

/* Makes way for `size` bytes in place of `length`, and describes that. Whatever was copied ahead
 * now lies in the wrong place, and is copied again. */
TW_INLINE bool begin_edit(tw_editor *editor, size_t at, size_t length, size_t size, tw_edit *edit) {
    editor->size = TW_MAX(editor->size, at + length);
    if (!copy(editor, at, size))
        return false;
    *edit = (tw_edit){.offset = tw_editor_offset(editor, at),
                      .source = editor->view->consumed + at,
                      .repeats = 1,
                      .source_size = (uint16_t)length,
                      .size = (uint8_t)size};
    editor->copied = at + length;
    editor->lag += size - length;
    editor->ahead = TW_FIRST_COPY_AHEAD;
    editor->view->plain_from = edit->offset + size + 1;
    return true;
}

void tw_editor_replace(tw_editor *editor, size_t at, size_t length, const uint8_t *bytes,
                       size_t size) {
    assert(size >= 1 && size <= UINT8_MAX && length <= UINT16_MAX);
    tw_edit edit;
    if (!begin_edit(editor, at, length, size, &edit))
        return;
    tw_view *view = editor->view;
    uint8_t *out = view->buffer + (edit.offset - view->window.start);
    for (size_t byte = 0; byte < size; byte++)
        out[byte] = bytes[byte];
    tw_edit *last = edit_to_join(view, &edit);
    if (last && last->source_size == length && last->repeats < UINT16_MAX)
        last->repeats++;
    else
        add_edit(editor, edit);
}

void tw_editor_delete(tw_editor *editor, size_t at, size_t length, bool attached) {
    tw_edit edit;
    if (!begin_edit(editor, at, length, 0, &edit))
        return;
    tw_edit *last = edit_to_join(editor->view, &edit);
    tw_edit *deletion = last ? last : &edit;
    if (last) {
        assert(last->source_size + length <= UINT16_MAX);
        last->source_size += edit.source_size;
    }
    if (attached)
        deletion->attached = deletion->source_size;
    if (!last)
        add_edit(editor, edit);
}

bool tw_editor_close(tw_editor *editor) {
    tw_view *view = editor->view;
    if (editor->size && view->is_copy)
        copy(editor, editor->size, 0);
    if (editor->failed)
        return false;
    view->window.end = tw_editor_offset(editor, editor->size);
    view->window.last = editor->last && editor->size == editor->available;
    view->consumed += editor->size;
    return true;
}
