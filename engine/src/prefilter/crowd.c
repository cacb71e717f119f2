#include "prefilter/crowd.h"

#include "prefilter/compare.h"

#include <stdlib.h>

/* A string that is read backwards. */
typedef struct head {
    const uint8_t *end;
    size_t size;
    bool folds;
} head;

typedef struct member {
    head head;
    tw_entry entry;
} member;

static head head_of(const tw_verifier *verifier, const tw_entry *entry) {
    const tw_pooled_key key = tw_pool_key(verifier->pool, entry->key);
    const size_t size = key.length - entry->tail;
    return (head){key.text + size, size, verifier->pool->folds};
}

/* The two are `known` to share so many bytes already. */
static size_t shared_bytes(head one, head other, size_t known) {
    const size_t limit = TW_MIN(one.size, other.size) - known;
    return known + tw_shared_suffix(one.end - known, other.end - known, limit, one.folds);
}

/* Below, at or above 0. A head comes before those of which it is a suffix. */
static int order(head one, head other, size_t shared) {
    if (shared == one.size || shared == other.size)
        return (one.size > other.size) - (one.size < other.size);
    const uint8_t a = *(one.end - shared - 1), b = *(other.end - shared - 1);
    return one.folds ? tw_lower(a) - tw_lower(b) : a - b;
}

static int compare_members(const void *one, const void *other) {
    const head a = ((const member *)one)->head, b = ((const member *)other)->head;
    return order(a, b, shared_bytes(a, b, 0));
}

/* Follows the links from an entry to the first whose head has at most `size` bytes. */
static uint32_t no_longer_than(const tw_verifier *verifier, uint32_t entry, size_t size,
                               size_t *steps) {
    for (; entry != TW_NO_ENTRY; entry = verifier->shorter[entry], ++*steps)
        if (head_of(verifier, &verifier->entries[entry]).size <= size)
            break;
    return entry;
}

static void sort_slot(tw_verifier *verifier, uint32_t first, size_t count, member *members) {
    tw_entry *entries = verifier->entries + first;
    for (size_t at = 0; at < count; at++)
        members[at] = (member){head_of(verifier, &entries[at]), entries[at]};
    qsort(members, count, sizeof *members, compare_members);
    size_t steps = 0;
    entries[0] = members[0].entry;
    verifier->shorter[first] = TW_NO_ENTRY;
    for (uint32_t at = 1; at < count; at++) {
        entries[at] = members[at].entry;
        const size_t shared = shared_bytes(members[at - 1].head, members[at].head, 0);
        verifier->shorter[first + at] = no_longer_than(verifier, first + at - 1, shared, &steps);
    }
}

bool tw_crowds_sort(tw_verifier *verifier, size_t most) {
    verifier->shorter = malloc(verifier->entry_count * sizeof *verifier->shorter);
    member *members = malloc(most * sizeof *members);
    const bool has_room = verifier->shorter && members;
    const tw_slot *slots = verifier->table.slots;
    for (size_t slot = 0; has_room && slot < verifier->slot_count; slot++) {
        const size_t count = slots[slot + 1].first - slots[slot].first;
        if (count > TW_CROWD)
            sort_slot(verifier, slots[slot].first, count, members);
    }
    free(members);
    return has_room;
}

uint32_t tw_crowd_search(const tw_verifier *verifier, const tw_slot *slot, const uint8_t *text,
                         size_t position, tw_crowd_work *work) {
    const head sought = {text + position, position, verifier->pool->folds};
    /* The entries before `low` are not above the text, and those from `high` on are. All between
     * them share with it what both of those do, which need not be compared again. */
    uint32_t low = slot[0].first, high = slot[1].first;
    size_t low_shared = 0, high_shared = 0;
    while (low < high) {
        const uint32_t middle = low + (high - low) / 2;
        const head tried = head_of(verifier, &verifier->entries[middle]);
        const size_t known = TW_MIN(low_shared, high_shared);
        const size_t shared = shared_bytes(tried, sought, known);
        work->entries += 4; /* its branches go wrong as often as not */
        work->bytes += shared - known;
        if (order(tried, sought, shared) <= 0) {
            low = middle + 1;
            low_shared = shared;
        } else {
            high = middle;
            high_shared = shared;
        }
    }
    if (low == slot[0].first)
        return TW_NO_ENTRY;
    return no_longer_than(verifier, low - 1, low_shared, &work->entries);
}
