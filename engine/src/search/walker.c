#include "search/walker.h"

#include "automaton/kmp.h"

void tw_walker_init(tw_walker *walker, const tw_dictionary *dictionary, const tw_key_set *set,
                    trawl_scanner_stats *stats, uint32_t *scratch) {
    *walker = (tw_walker){.dictionary = dictionary, .set = set, .stats = stats};
    walker->scratch = scratch;
    tw_lazy_dfa_init(&walker->dfa, &set->keys, set->automaton.cells ? &set->automaton : NULL,
                     dictionary->lazy_budget);
}

/* How many bytes before the block the automaton must read to find its state. It then stays for as
 * many, so that catching up again and again cannot make the time more than linear. */
static size_t begin_catching_up(tw_walker *walker, tw_saved_state *saved, const tw_search *search) {
    const uint64_t from = search->base + search->block.from;
    uint64_t live = saved->depth + (from - saved->offset);
    live = TW_MIN(live, walker->set->keys.longest - 1);
    live = TW_MIN(live, from - TW_MAX(search->floor, search->base));
    saved->stay_until = from + live;
    walker->stats->automaton_bytes += live;
    return (size_t)live;
}

static void search_with_kmp(tw_walker *walker, tw_saved_state *saved, const tw_search *search,
                            tw_found *found) {
    const tw_key_set *set = walker->set;
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    if (saved->offset != search->base + block->from) {
        const size_t live = begin_catching_up(walker, saved, search);
        saved->depth = 0;
        tw_kmp_search(&set->keys, set->kmp_table, &saved->depth, text - live, live, found->hits);
    }
    found->count = tw_kmp_search(&set->keys, set->kmp_table, &saved->depth, text,
                                 block->to - block->from, found->hits);
}

static bool search_with_table(tw_walker *walker, tw_saved_state *saved, const tw_search *search,
                              tw_found *found, int64_t *cost) {
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    const size_t size = block->to - block->from;
    tw_lazy_slot *slot = tw_lazy_dfa_open(&walker->dfa, search->variant, size);
    if (!slot)
        return false;
    tw_automaton *automaton = &slot->automaton;
    if (saved->generation != slot->generation || saved->offset != search->base + block->from) {
        saved->generation = slot->generation;
        saved->state = TW_ROOT_STATE;
        for (size_t live = begin_catching_up(walker, saved, search); live; live--)
            saved->state = tw_automaton_step(automaton, saved->state, *(text - live));
    }
    /* Catching up is left out of the cost, since it says nothing about the blocks to come. */
    const uint64_t misses = automaton->misses;
    found->count = walker->dictionary->tier->walk(automaton, &saved->state, text, size,
                                                  walker->scratch, found->hits);
    found->automaton = automaton;
    found->generation = slot->generation;
    if (!search->last)
        saved->depth = automaton->nodes[tw_state_node(automaton, saved->state)].depth;

    const tw_costs *costs = walker->dictionary->costs;
    const uint64_t table_bytes = automaton->cell_count * sizeof *automaton->cells;
    *cost += (int64_t)size * tw_automaton_cost(costs, table_bytes);
    *cost += (int64_t)(automaton->misses - misses) * costs->miss;
    return !automaton->failed;
}

bool tw_walker_search(tw_walker *walker, tw_saved_state *saved, const tw_search *search,
                      tw_found *found, int64_t *cost) {
    const size_t size = search->block.to - search->block.from;
    if (walker->set->form == TW_FORM_KMP) {
        search_with_kmp(walker, saved, search, found);
        *cost += (int64_t)size * walker->dictionary->costs->kmp_step;
    } else if (!search_with_table(walker, saved, search, found, cost)) {
        return false;
    }
    saved->offset = search->base + search->block.to;
    walker->stats->automaton_bytes += size;
    return true;
}
