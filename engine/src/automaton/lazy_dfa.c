#include "automaton/lazy_dfa.h"

#include <stdatomic.h>

enum {
    /* A generation is dropped only once the text has paid for building it, at this rate, so that
     * building it again and again cannot make a scan more than linear. */
    WORK_PER_TEXT_BYTE = 8,
    /* Rows may be held by states that the text has left behind. Starting afresh costs about as much
     * as one slow step for each so many bytes of budget. */
    BUDGET_BYTES_PER_MISS = 32
};

/* The set's own automaton is the same in every scanner, so a stream keeps its state in them all. */
#define SHARED_GENERATION UINT64_MAX

uint64_t tw_new_generation(void) {
    static atomic_uint_fast64_t generations;
    return atomic_fetch_add_explicit(&generations, 1, memory_order_relaxed) + 1;
}

void tw_lazy_dfa_init(tw_lazy_dfa *dfa, const tw_keys *keys, const tw_automaton *complete,
                      size_t budget) {
    *dfa = (tw_lazy_dfa){.keys = keys, .budget = budget};
    if (complete)
        dfa->slots[0] =
            (tw_lazy_slot){.automaton = *complete, .generation = SHARED_GENERATION, .shared = true};
}

static void drop(tw_lazy_slot *slot) {
    if (slot->shared)
        return;
    tw_automaton_free(&slot->automaton);
    *slot = (tw_lazy_slot){0};
}

void tw_lazy_dfa_free(tw_lazy_dfa *dfa) {
    for (size_t variant = 0; variant < TW_VARIANTS; variant++)
        drop(&dfa->slots[variant]);
}

static size_t sum_over_own(const tw_lazy_dfa *dfa, size_t (*measure)(const tw_automaton *)) {
    size_t bytes = 0;
    for (const tw_lazy_slot *slot = dfa->slots; slot < dfa->slots + TW_VARIANTS; slot++)
        if (slot->automaton.nodes && !slot->shared)
            bytes += measure(&slot->automaton);
    return bytes;
}

size_t tw_lazy_dfa_bytes(const tw_lazy_dfa *dfa) {
    return sum_over_own(dfa, tw_automaton_bytes);
}

/* Spare capacity is no reason to forget anything: growth slows down near the budget instead. */
static bool is_over_budget(const tw_lazy_dfa *dfa) {
    return sum_over_own(dfa, tw_automaton_used_bytes) > dfa->budget;
}

static void drop_if_paid_for(tw_lazy_slot *slot) {
    if (slot->text_bytes * WORK_PER_TEXT_BYTE >= slot->automaton.work)
        drop(slot);
}

static void keep_to_budget(tw_lazy_dfa *dfa, tw_lazy_slot *wanted) {
    const tw_automaton *automaton = &wanted->automaton;
    if (automaton->cell_count < automaton->row_budget)
        wanted->rows_ran_out = automaton->misses;
    else if (automaton->misses - wanted->rows_ran_out > dfa->budget / BUDGET_BYTES_PER_MISS)
        drop_if_paid_for(wanted);
    if (!is_over_budget(dfa))
        return;
    for (tw_lazy_slot *slot = dfa->slots; slot < dfa->slots + TW_VARIANTS; slot++)
        if (slot != wanted)
            drop_if_paid_for(slot);
    if (is_over_budget(dfa))
        drop_if_paid_for(wanted);
}

tw_lazy_slot *tw_lazy_dfa_open(tw_lazy_dfa *dfa, unsigned variant, size_t size) {
    tw_lazy_slot *slot = &dfa->slots[variant];
    if (slot->shared)
        return slot;
    if (slot->automaton.failed)
        drop(slot);
    keep_to_budget(dfa, slot);
    if (!slot->generation) {
        if (!tw_automaton_init(&slot->automaton, dfa->keys, variant, dfa->budget / 4 * 3))
            return NULL;
        slot->generation = tw_new_generation();
    }
    size_t others = tw_lazy_dfa_bytes(dfa) - tw_automaton_bytes(&slot->automaton);
    slot->automaton.byte_budget = tw_less(dfa->budget, others);
    slot->text_bytes += size;
    return slot;
}
