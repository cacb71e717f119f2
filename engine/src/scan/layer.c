#include "scan/layer.h"

#include "view/readers.h"

bool tw_layer_extend(tw_layer *layer, const tw_tier *tier, const tw_window *input, uint64_t limit) {
    const tw_layer_rule *rule = &layer->rule;
    const tw_window *source = tw_layer_text(layer->source, input);
    tw_view_slide(&layer->view, source, layer->keep);
    tw_editor editor =
        tw_editor_open(&layer->view, tier, source, layer->source ? source->end : limit);
    if (rule->folding)
        tw_read_folded(&editor, source, rule->folding);
    else if (rule->decoder)
        tw_read_escapes(&editor, rule->decoder, rule->idle);
    else
        tw_read_utf16(&editor, rule->encoding, rule->is_odd);
    return tw_editor_close(&editor);
}

uint64_t tw_layer_least_end(tw_layer *layer, uint64_t offset) {
    for (; layer; layer = layer->source) {
        tw_view *view = &layer->view;
        offset = offset > view->window.end ? view->consumed + 1 : tw_view_place(view, offset).end;
    }
    return offset;
}

/* Near the answer of tw_layer_offset: at most a few characters off. */
static uint64_t estimate_offset(const tw_layer *layer, uint64_t offset) {
    for (const tw_layer *done = NULL; done != layer;) {
        const tw_layer *next = layer;
        while (next->source != done)
            next = next->source;
        offset = tw_view_offset_of(&next->view, offset);
        done = next;
    }
    return offset;
}

uint64_t tw_layer_offset(tw_layer *layer, uint64_t input_offset, uint64_t low, uint64_t high) {
    assert(low <= high);
    if (tw_layer_end(layer, high) <= input_offset)
        return high;
    uint64_t offset = estimate_offset(layer, input_offset);
    offset = TW_MAX(TW_MIN(offset, high), low);
    while (offset < high && tw_layer_end(layer, offset + 1) <= input_offset)
        offset++;
    while (offset > low && tw_layer_end(layer, offset) > input_offset)
        offset--;
    return offset;
}
