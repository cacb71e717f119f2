#include "scan/pass.h"

/* Whether a view in Unicode case is waiting for the rest of a character. */
static bool awaits_character(const tw_pass *pass, const tw_window *input) {
    if (pass->part->method != TW_BY_UNICODE_CASE)
        return false;
    const tw_window *source = tw_layer_text(pass->layer->source, input);
    const uint64_t next = pass->layer->view.consumed;
    return next < source->end && *tw_window_at(source, next) >= 0x80;
}

uint64_t tw_pass_decidable(const tw_pass *pass, const tw_window *input) {
    const tw_window *text = tw_layer_text(pass->layer, input);
    const tw_part *part = pass->part;
    if (text->last || text->end == text->start)
        return text->end;
    if (part->ranges)
        return tw_addresses_decidable(text, part->ranges->is_ipv6);
    if (!part->looks_around)
        return text->end;
    /* An end needs the whole character after it. If that is a CR or a dot, it may need the next one
     * too. Loose case has read a CR as a space, but tests the source. Folded text never ends
     * inside a character. */
    uint64_t open = part->folding ? text->end : tw_window_character_start(text, text->end);
    uint8_t last = open > text->start ? *tw_window_at(text, open - 1) : 0;
    bool may_be_cr = last == '\r' || (last == ' ' && part->method == TW_BY_LOOSE_CASE);
    /* An unfinished character after a CR is no LF. */
    if (last == '\r' && (open < text->end || awaits_character(pass, input)))
        may_be_cr = false;
    if ((may_be_cr && (part->boundaries & TW_LINE_BOUNDARY)) ||
        (last == '.' && (part->boundaries & TW_DOMAIN_BOUNDARY)))
        open--;
    return tw_less(open, open < text->end || part->ends_hit[last]);
}

void tw_pass_look_back(tw_pass *pass, const tw_window *text, uint64_t offset, bool closely) {
    const tw_part *part = pass->part;
    const bool is_loose = part->method == TW_BY_LOOSE_CASE;
    pass->earliest = TW_MAX(pass->earliest, tw_less(offset + 1, part->longest));
    if (!closely)
        return;
    for (uint64_t at = offset, stop = TW_MAX(pass->earliest, pass->looked); at > stop; at--) {
        const uint8_t *byte = tw_window_at(text, at - 1);
        if (!part->in_hit[*byte] ||
            (is_loose && *byte == ' ' && at > 1 && !part->before_space[tw_lower(byte[-1])])) {
            pass->earliest = at;
            break;
        }
    }
    pass->looked = offset;
}

tw_source *tw_pass_search(tw_pass *pass, tw_worker *worker, const tw_tier *tier,
                          const tw_window *text, uint64_t to, tw_narrowing narrowing,
                          tw_source *sources) {
    const tw_part *part = pass->part;
    const uint64_t from = pass->position;
    assert(from < to && to - from <= TW_BLOCK_BYTES && to <= text->end);
    tw_found found[TW_MAX_KEY_SETS];
    if (part->ranges) {
        tw_address_hits *addresses = &worker->addresses;
        if (!tw_find_addresses(part->ranges, tier, text, tw_pass_first_start(pass), from, to,
                               addresses))
            return NULL;
        found[0] =
            (tw_found){.hits = addresses->hits, .count = addresses->count, .keys = part->keys[0]};
    } else {
        const tw_search search = {
            .block = {text->bytes, text->end - text->start, from - text->start, to - text->start},
            .base = text->start,
            .floor = narrowing.floor,
            .variant = narrowing.variant,
            .last = text->last && to == text->end};
        if (!tw_search_block(worker->searcher, &pass->progress, &search, found))
            return NULL;
    }
    pass->position = to;
    return tw_pass_add_sources(pass, worker, text, from, found, sources);
}
