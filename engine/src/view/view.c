#include "view/view.h"

#include <stdlib.h>

enum {
    NEARBY_EDITS = 8 /* stepping over so many costs about as much as a binary search */
};

void tw_view_reset(tw_view *view) {
    /* Clearing the whole struct takes a tenth of a short scan. */
    view->window = (tw_window){0};
    view->gap = (tw_gap){0};
    view->consumed = view->plain_from = view->regular_from = view->even_size = 0;
    view->edit_count = view->finger = 0;
    view->is_copy = false;
}

void tw_view_free(tw_view *view) {
    free(view->buffer);
    free(view->edits);
}

size_t tw_view_bytes(const tw_view *view) {
    return view->capacity + view->edit_capacity * sizeof *view->edits;
}

/* The number of edits that begin before an offset of the view. */
static inline size_t edits_before(tw_view *view, uint64_t offset) {
    const tw_edit *edits = view->edits;
    size_t low = view->finger, high = view->edit_count;
    for (int step = 0; step < NEARBY_EDITS; step++)
        if (low < high && edits[low].offset < offset)
            low++;
        else if (low && edits[low - 1].offset >= offset)
            low--;
        else
            return view->finger = low;
    for (low = 0; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (edits[middle].offset < offset)
            low = middle + 1;
        else
            high = middle;
    }
    return view->finger = low;
}

static void forget_edits(tw_view *view) {
    size_t passed = tw_less(edits_before(view, view->window.start), 1);
    if (!passed || 2 * passed < view->edit_count)
        return;
    view->edit_count -= passed;
    view->finger = 0;
    memmove(view->edits, view->edits + passed, view->edit_count * sizeof *view->edits);
}

void tw_view_slide(tw_view *view, const tw_window *source, uint64_t keep) {
    tw_window *window = &view->window;
    keep = TW_MAX(keep, window->start);
    assert(keep <= window->end);
    size_t kept = window->end - keep;
    if (!view->is_copy || view->plain_from <= keep) {
        view->is_copy = false;
        window->bytes = tw_window_at(source, view->consumed - kept);
        window->start = keep;
    } else if (keep - window->start >= kept) { /* each byte pays for moving at most one */
        memmove(view->buffer, tw_window_at(window, keep), kept);
        window->start = keep;
    }
    if (view->edit_count > 1)
        forget_edits(view);
}

/* What an offset is in the source, if it lies in the repeats of an edit. */
static tw_place place_in_edit(const tw_edit *edit, uint32_t distance) {
    uint64_t start = edit->source + (uint64_t)(distance / edit->size) * edit->source_size;
    bool is_inside = distance % edit->size != 0;
    uint64_t end = is_inside ? start + edit->source_size : start;
    return (tw_place){.before = end, .end = end, .start = start, .is_inside = is_inside};
}

tw_place tw_view_find_place(tw_view *view, uint64_t offset) {
    const size_t count = edits_before(view, offset);
    uint64_t from = 0, shift = 0;
    if (count) {
        const tw_edit *edit = &view->edits[count - 1];
        const uint64_t end = edit->offset + (uint64_t)edit->size * edit->repeats;
        if (offset < end)
            return place_in_edit(edit, (uint32_t)(offset - edit->offset));
        from = end + 1;
        shift = edit->source + (uint64_t)edit->source_size * edit->repeats - end;
    }
    const tw_edit *next = count < view->edit_count ? &view->edits[count] : NULL;
    view->even_from = from;
    view->even_size = tw_less(next ? next->offset : view->window.end, from);
    view->shift = shift;
    tw_place place = {.before = offset + shift, .end = offset + shift, .start = offset + shift};
    if (next && next->offset == offset && !next->size) {
        place.end += next->attached;
        place.start += next->source_size;
    }
    return place;
}

uint64_t tw_view_offset_of(const tw_view *view, uint64_t source_offset) {
    size_t low = 0, high = view->edit_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (view->edits[middle].source <= source_offset)
            low = middle + 1;
        else
            high = middle;
    }
    if (!low) /* no edit came before, or those that did are forgotten */
        return view->edit_count
                   ? tw_less(view->edits[0].offset, view->edits[0].source - source_offset)
                   : source_offset;
    const tw_edit *edit = &view->edits[low - 1];
    uint64_t distance = source_offset - edit->source;
    uint64_t extent = (uint64_t)edit->source_size * edit->repeats;
    if (distance < extent)
        return edit->offset + distance / edit->source_size * edit->size;
    return edit->offset + (uint64_t)edit->size * edit->repeats + (distance - extent);
}
