#include "search/searcher.h"

#include "automaton/kmp.h"
#include "automaton/lazy_dfa.h"
#include "base/memory.h"
#include "search/guard.h"

#include <stdlib.h>

#define HIT_BYTES (TW_BLOCK_BYTES * sizeof(tw_hit))

typedef struct one_searcher {
    const tw_key_set *part;
    const tw_tier *tier;
    tw_scratch *scratch;
    trawl_scanner_stats *stats;
    tw_hit *hits;
    tw_guard guard;
    tw_gate_record gate_records[TW_MAX_GATES];
    tw_lazy_dfa dfa;
} one_searcher;

struct tw_searcher {
    size_t count;
    tw_scratch *scratch;
    one_searcher each[TW_MAX_KEY_SETS];
};

tw_searcher *tw_searcher_new(const tw_dictionary *dictionary, trawl_scanner_stats *stats) {
    tw_searcher *made = calloc(1, sizeof *made);
    if (!made)
        return NULL;
    made->scratch = tw_table_new(sizeof *made->scratch);
    bool whole = made->scratch != NULL;
    for (; whole && made->count < dictionary->key_set_count; made->count++) {
        const tw_key_set *set = &dictionary->key_sets[made->count];
        one_searcher *one = &made->each[made->count];
        *one = (one_searcher){.part = set,
                              .tier = dictionary->tier,
                              .scratch = made->scratch,
                              .stats = stats,
                              .hits = malloc(HIT_BYTES)};
        tw_guard_init(&one->guard, set);
        tw_lazy_dfa_init(&one->dfa, &set->keys, set->automaton.cells ? &set->automaton : NULL,
                         dictionary->lazy_budget);
        whole = one->hits != NULL;
    }
    if (whole)
        return made;
    tw_searcher_free(made);
    return NULL;
}

void tw_searcher_free(tw_searcher *searcher) {
    if (!searcher)
        return;
    for (size_t at = 0; at < searcher->count; at++) {
        tw_lazy_dfa_free(&searcher->each[at].dfa);
        free(searcher->each[at].hits);
    }
    free(searcher->scratch);
    free(searcher);
}

size_t tw_searcher_bytes(const tw_searcher *searcher) {
    size_t bytes = sizeof *searcher + tw_table_bytes(sizeof *searcher->scratch);
    for (size_t at = 0; at < searcher->count; at++)
        bytes += HIT_BYTES + tw_lazy_dfa_bytes(&searcher->each[at].dfa);
    return bytes;
}

static bool a_gate_is_shut(one_searcher *searcher, const tw_block *block) {
    const tw_key_set *part = searcher->part;
    for (size_t at = 0; at < part->gate_count; at++)
        if (tw_gate_is_shut(&part->gates[at], &searcher->gate_records[at], &part->keys,
                            searcher->tier, block, searcher->scratch))
            return true;
    return false;
}

static bool search_with_filters(one_searcher *searcher, const tw_block *block, tw_found *found) {
    const tw_key_set *part = searcher->part;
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
static size_t begin_catching_up(one_searcher *searcher, tw_saved_state *saved,
                                const tw_search *search) {
    uint64_t from = search->base + search->block.from;
    uint64_t live = saved->depth + (from - saved->offset);
    live = TW_MIN(live, searcher->part->keys.longest - 1);
    live = TW_MIN(live, from - TW_MAX(search->floor, search->base));
    saved->stay_until = from + live;
    searcher->stats->automaton_bytes += live;
    return (size_t)live;
}

static void search_with_kmp(one_searcher *searcher, tw_saved_state *saved, const tw_search *search,
                            tw_found *found) {
    const tw_key_set *part = searcher->part;
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    if (saved->offset != search->base + block->from) {
        size_t live = begin_catching_up(searcher, saved, search);
        saved->depth = 0;
        tw_kmp_search(&part->keys, part->kmp_table, &saved->depth, text - live, live, found->hits);
    }
    found->count = tw_kmp_search(&part->keys, part->kmp_table, &saved->depth, text,
                                 block->to - block->from, found->hits);
    tw_guard_walked(&searcher->guard, block->to - block->from, 0, 0);
}

static bool search_with_automaton(one_searcher *searcher, tw_saved_state *saved,
                                  const tw_search *search, tw_found *found) {
    const tw_block *block = &search->block;
    const uint8_t *text = block->text + block->from;
    size_t size = block->to - block->from;
    tw_lazy_slot *slot = tw_lazy_dfa_open(&searcher->dfa, search->variant, size);
    if (!slot)
        return false;
    tw_automaton *automaton = &slot->automaton;
    uint64_t misses = automaton->misses;
    if (saved->generation != slot->generation || saved->offset != search->base + block->from) {
        saved->generation = slot->generation;
        saved->state = TW_ROOT_STATE;
        for (size_t live = begin_catching_up(searcher, saved, search); live; live--)
            saved->state = tw_automaton_step(automaton, saved->state, *(text - live));
    }
    found->count = searcher->tier->walk(automaton, &saved->state, text, size,
                                        searcher->scratch->marks, found->hits);
    found->automaton = automaton;
    found->generation = slot->generation;
    if (!search->last)
        saved->depth = automaton->nodes[tw_state_node(automaton, saved->state)].depth;
    tw_guard_walked(&searcher->guard, size, automaton->misses - misses,
                    automaton->cell_count * sizeof *automaton->cells);
    return !automaton->failed;
}

static bool search_one(one_searcher *searcher, tw_saved_state *saved, const tw_search *search,
                       tw_found *found) {
    const tw_block *block = &search->block;
    *found = (tw_found){.hits = searcher->hits, .keys = &searcher->part->keys};
    if (searcher->part->plan.filter_count && !searcher->guard.stint_left &&
        search->base + block->from >= saved->stay_until &&
        search_with_filters(searcher, block, found))
        return true;
    if (searcher->part->form == TW_FORM_KMP)
        search_with_kmp(searcher, saved, search, found);
    else if (!search_with_automaton(searcher, saved, search, found))
        return false;
    saved->offset = search->base + block->to;
    searcher->stats->automaton_bytes += block->to - block->from;
    return true;
}

bool tw_search_block(tw_searcher *searcher, tw_progress *progress, const tw_search *search,
                     tw_found found[TW_MAX_KEY_SETS]) {
    if (!progress->has_states)
        *progress = (tw_progress){.has_states = true};
    for (size_t at = 0; at < searcher->count; at++)
        if (!search_one(&searcher->each[at], &progress->states[at], search, &found[at]))
            return false;
    return true;
}
