#include "automaton/memo.h"

#include <stdatomic.h>

enum {
    /* An edition is dropped only once the text has paid for building it, at this rate, so that
     * building it again and again cannot make a scan more than linear. */
    WORK_PER_TEXT_BYTE = 8,
    /* Rows may be held by states that the text has left behind. Starting afresh costs about as much
     * as one slow step for each so many bytes of budget. */
    BUDGET_BYTES_PER_MISS = 32
};

/* The set's own automaton is the same in every scanner, so a stream keeps its state in them all. */
#define SHARED_EDITION UINT64_MAX

uint64_t tw_new_edition(void) {
    static atomic_uint_fast64_t editions;
    return atomic_fetch_add_explicit(&editions, 1, memory_order_relaxed) + 1;
}

void tw_memo_init(tw_memo *memo, const tw_keys *keys, const tw_automaton *complete, size_t budget) {
    *memo = (tw_memo){.keys = keys, .budget = budget};
    if (complete)
        memo->slots[0] =
            (tw_memo_slot){.automaton = *complete, .edition = SHARED_EDITION, .shared = true};
}

static void drop(tw_memo_slot *slot) {
    if (slot->shared)
        return;
    tw_automaton_free(&slot->automaton);
    *slot = (tw_memo_slot){0};
}

void tw_memo_free(tw_memo *memo) {
    for (size_t flavor = 0; flavor < TW_FLAVORS; flavor++)
        drop(&memo->slots[flavor]);
}

static size_t sum_over_own(const tw_memo *memo, size_t (*measure)(const tw_automaton *)) {
    size_t bytes = 0;
    for (const tw_memo_slot *slot = memo->slots; slot < memo->slots + TW_FLAVORS; slot++)
        if (slot->automaton.nodes && !slot->shared)
            bytes += measure(&slot->automaton);
    return bytes;
}

size_t tw_memo_bytes(const tw_memo *memo) {
    return sum_over_own(memo, tw_automaton_bytes);
}

/* Spare capacity is no reason to forget anything: growth slows down near the budget instead. */
static bool is_over_budget(const tw_memo *memo) {
    return sum_over_own(memo, tw_automaton_used_bytes) > memo->budget;
}

static void drop_if_paid_for(tw_memo_slot *slot) {
    if (slot->text_bytes * WORK_PER_TEXT_BYTE >= slot->automaton.work)
        drop(slot);
}

static void keep_to_budget(tw_memo *memo, tw_memo_slot *wanted) {
    const tw_automaton *automaton = &wanted->automaton;
    if (automaton->cell_count < automaton->row_budget)
        wanted->rows_ran_out = automaton->misses;
    else if (automaton->misses - wanted->rows_ran_out > memo->budget / BUDGET_BYTES_PER_MISS)
        drop_if_paid_for(wanted);
    if (!is_over_budget(memo))
        return;
    for (tw_memo_slot *slot = memo->slots; slot < memo->slots + TW_FLAVORS; slot++)
        if (slot != wanted)
            drop_if_paid_for(slot);
    if (is_over_budget(memo))
        drop_if_paid_for(wanted);
}

tw_memo_slot *tw_memo_open(tw_memo *memo, unsigned flavor, size_t size) {
    tw_memo_slot *slot = &memo->slots[flavor];
    if (slot->shared)
        return slot;
    if (slot->automaton.failed)
        drop(slot);
    keep_to_budget(memo, slot);
    if (!slot->edition) {
        if (!tw_automaton_init(&slot->automaton, memo->keys, flavor, memo->budget / 4 * 3))
            return NULL;
        slot->edition = tw_new_edition();
    }
    size_t others = tw_memo_bytes(memo) - tw_automaton_bytes(&slot->automaton);
    slot->automaton.byte_budget = tw_less(memo->budget, others);
    slot->text_bytes += size;
    return slot;
}
