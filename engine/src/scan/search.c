#include "scan/search.h"

#include "automaton/kmp.h"

static bool a_gate_is_shut(tw_searcher *searcher, const tw_block *block) {
    const tw_part *part = searcher->part;
    for (size_t at = 0; at < part->gate_count; at++)
        if (tw_gate_is_shut(&part->gates[at], &searcher->gate_records[at], &part->keys,
                            searcher->tier, block, searcher->scratch))
            return true;
    return false;
}

static bool search_with_filters(tw_searcher *searcher, const tw_block *block, tw_found *found) {
    const tw_part *part = searcher->part;
    size_t size = block->to - block->from;
    tw_findings findings = {searcher->hits, 0, tw_guard_credit(&searcher->guard, size)};
    const size_t filter_count = a_gate_is_shut(searcher, block) ? 0 : part->plan.filter_count;
    for (size_t at = 0; at < filter_count; at++) {
        if (!tw_filter_search(&part->filters[at], &part->keys, searcher->tier, block,
                              searcher->scratch, &findings, &searcher->stats->candidates)) {
            tw_guard_hand_over(&searcher->guard);
            searcher->stats->handovers++;
            return false;
        }
    }
    tw_guard_filtered(&searcher->guard, size, findings.credit);
    searcher->stats->filter_bytes += size;
    found->count = findings.count;
    return true;
}

/* How many bytes before the block the automaton must read to find its state. */
static size_t begin_catching_up(tw_searcher *searcher, tw_bookmark *bookmark,
                                const tw_search *search) {
    uint64_t from = search->base + search->block.from;
    uint64_t live = bookmark->depth + (from - bookmark->offset);
    live = TW_MIN(live, searcher->part->keys.longest - 1);
    live = TW_MIN(live, from - TW_MAX(search->floor, search->base));
    bookmark->stay_until = from + live;
    searcher->stats->automaton_bytes += live;
    return (size_t)live;
}

static void search_with_kmp(tw_searcher *searcher, tw_bookmark *bookmark, const tw_search *search,
                            tw_found *found) {
    const tw_part *part = searcher->part;
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    if (bookmark->offset != search->base + block->from) {
        size_t live = begin_catching_up(searcher, bookmark, search);
        bookmark->depth = 0;
        tw_kmp_search(&part->keys, part->kmp_table, &bookmark->depth, text - live, live,
                      found->hits);
    }
    found->count = tw_kmp_search(&part->keys, part->kmp_table, &bookmark->depth, text,
                                 block->to - block->from, found->hits);
    tw_guard_walked(&searcher->guard, block->to - block->from, 0, 0);
}

static bool search_with_automaton(tw_searcher *searcher, tw_bookmark *bookmark,
                                  const tw_search *search, tw_found *found) {
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    size_t size = block->to - block->from;
    tw_memo_slot *slot = tw_memo_open(&searcher->memo, search->flavor, size);
    if (!slot)
        return false;
    tw_automaton *automaton = &slot->automaton;
    uint64_t misses = automaton->misses;
    if (bookmark->edition != slot->edition || bookmark->offset != search->base + block->from) {
        bookmark->edition = slot->edition;
        bookmark->state = TW_ROOT_STATE;
        for (size_t live = begin_catching_up(searcher, bookmark, search); live; live--)
            bookmark->state = tw_automaton_step(automaton, bookmark->state, *(text - live));
    }
    found->count = searcher->tier->walk(automaton, &bookmark->state, text, size,
                                        searcher->scratch->marks, found->hits);
    found->automaton = automaton;
    found->edition = slot->edition;
    found->detours = &searcher->detours;
    if (!search->last)
        bookmark->depth = automaton->nodes[tw_state_node(automaton, bookmark->state)].depth;
    tw_guard_walked(&searcher->guard, size, automaton->misses - misses,
                    automaton->cell_count * sizeof *automaton->cells);
    return !automaton->failed;
}

bool tw_search_block(tw_searcher *searcher, tw_bookmark *bookmark, const tw_search *search,
                     tw_found *found) {
    const tw_block *block = &search->block;
    *found = (tw_found){.hits = searcher->hits};
    if (searcher->part->plan.filter_count && !searcher->guard.stint_left &&
        search->base + block->from >= bookmark->stay_until &&
        search_with_filters(searcher, block, found))
        return true;
    if (searcher->part->form == TW_FORM_KMP)
        search_with_kmp(searcher, bookmark, search, found);
    else if (!search_with_automaton(searcher, bookmark, search, found))
        return false;
    bookmark->offset = search->base + block->to;
    searcher->stats->automaton_bytes += block->to - block->from;
    return true;
}
