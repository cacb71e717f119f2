#include "scan/edges.h"

#include "unicode/classes.h"
#include "unicode/loose.h"

/* A run of white space is read as its first character, but its last says whether a line begins. */
static tw_boundaries loose_start(const tw_window *text, tw_place place, tw_boundaries wanted) {
    return tw_boundaries_at_start(text, place.before, wanted & ~(tw_boundaries)TW_LINE_BOUNDARY) |
           tw_boundaries_at_start(text, place.end, wanted & TW_LINE_BOUNDARY);
}

/* The neighbours are the nearest characters of the source that are not ignored. So a soft hyphen
 * ends no word, but ™ does, although it is read as two letters. */
static tw_boundaries loose_edge(tw_layer *layer, const tw_window *input, uint64_t offset,
                                tw_boundaries wanted, bool is_end) {
    const tw_window *text = tw_layer_text(layer->source, input);
    const tw_place place = tw_view_place(&layer->view, offset);
    if (place.is_inside)
        return 0;
    uint32_t after = tw_window_after(text, place.start);
    if (is_end && after >= 0x80 && tw_loose_is_mark(after))
        return 0;
    if (wanted == TW_NO_BOUNDARY)
        return wanted;
    tw_boundaries holding =
        is_end ? tw_boundaries_at_end(text, place.start, wanted) : loose_start(text, place, wanted);
    if ((wanted & ~holding & TW_WORD_BOUNDARY) &&
        (tw_is_spaceless(after) || tw_is_spaceless(tw_window_before(text, place.before))))
        holding |= TW_WORD_BOUNDARY;
    return holding;
}

/* Folded text never ends inside a character, so what looks cut short there is broken for good. */
static bool cuts_a_character(tw_window folded, uint64_t offset) {
    folded.last = true;
    return tw_window_character_start(&folded, offset) != offset;
}

/* Simple case folding keeps each character in its class, so the folded text can be tested. */
tw_boundaries tw_folded_edge(const tw_source *source, const tw_window *input, uint64_t offset,
                             tw_boundaries wanted, bool is_end) {
    const tw_folding *folding = source->pass->part->folding;
    if (folding->has_stray_bytes && cuts_a_character(*source->text, offset))
        return 0;
    if (folding->is_loose)
        return loose_edge(source->pass->layer, input, offset, wanted, is_end);
    return (is_end ? tw_boundaries_at_end : tw_boundaries_at_start)(source->text, offset, wanted);
}
