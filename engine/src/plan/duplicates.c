#include "plan/duplicates.h"

#include <stdlib.h>

#define ANY_TAG UINT32_MAX

static uint64_t class_of(uint32_t tag, unsigned boundary) {
    return (uint64_t)tag << 8 | boundary;
}

static int compare(const void *left, const void *right) {
    const tw_duplicate *a = left, *b = right;
    if (a->class != b->class)
        return a->class < b->class ? -1 : 1;
    return (a->key > b->key) - (a->key < b->key);
}

static void add(tw_duplicates *index, tw_duplicate item) {
    if (index->items)
        index->items[index->count] = item;
    index->count++;
}

/* Only counts while there is no room for items. */
static void collect(tw_duplicates *index, const tw_keys *keys, tw_ids ids, bool boundaries_differ) {
    const trawl_list *list = ids.list;
    index->count = 0;
    for (uint32_t first = 0, end = 0; first < keys->count; first = end) {
        while (keys->items[end++].repeated)
            continue;
        for (uint32_t key = first; end - first > TW_FEW_DUPLICATES && key < end; key++) {
            uint32_t id = keys->items[key].pattern, pattern = tw_id_pattern(ids, id);
            unsigned boundary = tw_id_boundary(ids, id);
            if (boundaries_differ)
                add(index, (tw_duplicate){class_of(ANY_TAG, boundary), key, first});
            if (!list->tag_starts)
                continue;
            for (size_t use = list->tag_starts[pattern]; use < list->tag_starts[pattern + 1]; use++)
                add(index,
                    (tw_duplicate){class_of(list->tags.use_numbers[use], boundary), key, first});
        }
    }
}

bool tw_duplicates_build(tw_duplicates *index, const tw_keys *keys, tw_ids ids,
                         tw_boundaries boundaries) {
    bool boundaries_differ = boundaries & (boundaries - 1);
    if (keys->distinct == keys->count || (!boundaries_differ && !ids.list->tag_starts))
        return true;
    collect(index, keys, ids, boundaries_differ);
    if (!index->count)
        return true;
    index->items = malloc(index->count * sizeof *index->items);
    if (!index->items)
        return false;
    collect(index, keys, ids, boundaries_differ);
    qsort(index->items, index->count, sizeof *index->items, compare);
    return true;
}

static uint32_t next_of_class(const tw_duplicates *index, tw_duplicate wanted) {
    size_t low = 0, high = index->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (compare(&index->items[middle], &wanted) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    bool is_found = low < index->count && index->items[low].class == wanted.class &&
                    index->items[low].first == wanted.first;
    return is_found ? index->items[low].key : TW_NO_KEY;
}

uint32_t tw_duplicates_next(const tw_duplicates *index, uint32_t first, uint32_t from,
                            tw_boundaries boundaries, const tw_tag_filter *tags) {
    uint32_t lowest = TW_NO_KEY;
    for (; boundaries; boundaries &= boundaries - 1) {
        for (size_t at = 0; at < (tags->active ? tags->count : 1); at++) {
            uint32_t tag = tags->active ? tags->numbers[at] : ANY_TAG;
            uint64_t class = class_of(tag, (unsigned)__builtin_ctz(boundaries));
            uint32_t key = next_of_class(index, (tw_duplicate){class, from, first});
            lowest = TW_MIN(lowest, key);
        }
    }
    return lowest;
}
