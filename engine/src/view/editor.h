/* Extending a view. A reader goes through the new text of the source and tells the editor only what
 * differs; the editor copies the rest in bulk, and nothing at all while there is no difference.
 *
 * Positions count from where the view had stopped reading, and must not go back. */
#ifndef TRAWL_VIEW_EDITOR_H
#define TRAWL_VIEW_EDITOR_H

#include "simd/tier.h"
#include "view/view.h"

enum {
    /* A reader marks this much text at a time, so that it is copied from the first-level cache. */
    TW_PIECE_BYTES = 4096,
    TW_FIRST_COPY_AHEAD = 64
};

typedef struct tw_editor {
    tw_view *view;
    const tw_tier *tier;
    const uint8_t *text;
    size_t size;      /* what is to be read; a reader lowers it to leave an unfinished end */
    size_t available; /* what may be looked at */
    bool last;        /* nothing follows that */
    bool failed;      /* memory ran out, so edits are ignored */

    size_t copied; /* the text before this is in the buffer */
    size_t lag;    /* text[at] goes to buffer[at + lag], modulo 2^64 */
    size_t ahead;  /* how far beyond a patch to copy */
} tw_editor;

/* Reads the source up to `limit`. */
tw_editor tw_editor_open(tw_view *view, const tw_tier *tier, const tw_window *source,
                         uint64_t limit);

/* Returns false when memory ran out. */
bool tw_editor_close(tw_editor *editor);

/* Puts the text before `to` in the buffer. Returns false when memory ran out. */
bool tw_editor_copy(tw_editor *editor, size_t to);

/* The view's offset for a position after all edits so far. */
static inline uint64_t tw_editor_offset(const tw_editor *editor, size_t at) {
    return editor->view->window.start + (at + editor->lag);
}

/* Changes a character to another of the same length, which the map need not know of. Text is copied
 * ahead, further each time, so that most patches are one store. */
TW_INLINE void tw_editor_patch(tw_editor *editor, size_t at, const void *bytes, size_t length) {
    if (TW_UNLIKELY(at + length > editor->copied)) {
        editor->ahead *= 2;
        if (!tw_editor_copy(editor, TW_MIN(at + length + editor->ahead, editor->size)))
            return;
    }
    memcpy(editor->view->buffer + (at + editor->lag), bytes, length);
    editor->view->plain_from = tw_editor_offset(editor, at + length) + 1;
}

/* Puts `size` bytes, at least one, for `length` of the text. */
void tw_editor_replace(tw_editor *editor, size_t at, size_t length, const uint8_t *bytes,
                       size_t size);

/* Drops `length` bytes. If they are attached, a match that ends before them takes them in.
 * Deletions in a row must total under 64 KiB. */
void tw_editor_delete(tw_editor *editor, size_t at, size_t length, bool attached);

/* Handles the marked byte at a position, and returns the position from which marks count again. */
typedef size_t tw_visit(tw_editor *editor, const void *context, size_t at);

/* Visits the marks of the piece at `piece`, but none before `resume`, and returns the next
 * `resume`. `words` has a bit for each word of `marks` that has any, which saves a mispredicted
 * branch for each that has none. */
TW_INLINE size_t tw_editor_visit(tw_editor *editor, const uint64_t *marks, uint64_t words,
                                 size_t piece, size_t resume, tw_visit *visit,
                                 const void *context) {
    for (; words; words &= words - 1) {
        const size_t word = (size_t)__builtin_ctzll(words);
        uint64_t bits = marks[word];
        do {
            size_t at = piece + word * 64 + (size_t)__builtin_ctzll(bits);
            if (at >= resume && at < editor->size)
                resume = visit(editor, context, at);
        } while (bits &= bits - 1);
    }
    return resume;
}

#endif
