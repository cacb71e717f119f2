/* A view is a text as some rule reads it, with a map back to the offsets of that text, its source.
 * Unicode case, loose case, the decoders and UTF-16 are all views, and the source of one view may
 * be another.
 *
 * The map is a list of edits: the places where the view is not byte for byte with its source. This
 * is "Zo&euml;!" in the HTML view:
 *
 *   source   Z o & e u m l ; !        one edit: at offset 2, from source offset 2,
 *   view     Z o c3 ab !              2 bytes stand for 6
 *
 * A match is sought in the view, and its edges are mapped back: a start inside an edit goes to the
 * start of what the edit replaced, and an end to its end.
 *
 * Most text needs no edit. For as long as that holds, the view's window points into its source and
 * nothing is copied. Like a stream, a view grows at its end and forgets what lies far behind. */
#ifndef TRAWL_VIEW_VIEW_H
#define TRAWL_VIEW_VIEW_H

#include "text/window.h"

/* `size` bytes stand for `source_size` bytes of the source, `repeats` times in a row. An edit of
 * size 0 is a deletion; it takes in the deletions next to it, and does not repeat. */
typedef struct tw_edit {
    uint64_t offset, source;
    uint16_t repeats;
    uint16_t source_size;
    uint16_t attached; /* the first bytes of a deletion, which belong to the character before it */
    uint8_t size;
} tw_edit;

/* A run of characters that a view drops. A run is kept short, so that a match is of bounded size.
 */
typedef struct tw_gap {
    uint64_t end; /* in the source */
    uint32_t length;
    bool has_space;
} tw_gap;

/* Starts zeroed. */
typedef struct tw_view {
    tw_window window;
    uint64_t consumed;   /* the source is read up to here */
    uint64_t plain_from; /* 0 if the view never differed from its source; else it did just before */
    /* Loose case: before this, some character was read as several, or as one of another class. */
    uint64_t regular_from;
    tw_gap gap;

    bool is_copy; /* the window is in `buffer`, not in the source */
    uint8_t *buffer;
    size_t capacity;

    tw_edit *edits; /* ascending, from the last one before the window */
    size_t edit_count, edit_capacity;
    /* A look-up is seldom far from the last. These are the edits before that one, and the stretch
     * between edits that it fell in: `even_size` offsets that are `shift` less than in the source.
     */
    size_t finger;
    uint64_t even_from, even_size, shift;
} tw_view;

/* Begins another text. */
void tw_view_reset(tw_view *view);

void tw_view_free(tw_view *view);
size_t tw_view_bytes(const tw_view *view);

/* Lets the view forget what lies before `keep`, and finds its window again in a source that may
 * have moved. It stops copying if the rest is as in the source. */
void tw_view_slide(tw_view *view, const tw_window *source, uint64_t keep);

/* What an offset of a view is in its source. */
typedef struct tw_place {
    uint64_t before; /* the end of what the view's bytes before it stand for */
    uint64_t end;    /* the same with what is attached: where a match that ends here ends */
    uint64_t start;  /* the start of what the bytes after it stand for */
    bool is_inside;  /* it cuts an edit in two, so `start` is below `end` */
} tw_place;

/* The slow half of tw_view_place. */
tw_place tw_view_find_place(tw_view *view, uint64_t offset);

/* True only if the offset has no edit on either side, and a byte after it. */
static inline bool tw_view_is_even_at(const tw_view *view, uint64_t offset) {
    return offset - view->even_from < view->even_size;
}

static inline tw_place tw_view_place(tw_view *view, uint64_t offset) {
    if (!tw_view_is_even_at(view, offset))
        return tw_view_find_place(view, offset);
    const uint64_t source = offset + view->shift;
    return (tw_place){.before = source, .end = source, .start = source};
}

/* The view's offset for one of its source; the edit's start if that lies in an edit. */
uint64_t tw_view_offset_of(const tw_view *view, uint64_t source_offset);

#endif
