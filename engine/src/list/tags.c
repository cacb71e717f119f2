/* Numbering a list's tags, and finding those that a scan names. */
#include "list/storage.h"

#include <stdlib.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    FIRST_SLOT_COUNT = 16
};

static const char *name_of(const trawl_list *list, size_t number) {
    return list->notes + list->tags.names[number];
}

/* The slot that holds the tag, or the empty one where it belongs. */
static uint32_t *find_slot(const trawl_list *list, const char *tag) {
    const tw_tags *tags = &list->tags;
    for (uint64_t probe = XXH3_64bits_withSeed(tag, strlen(tag), tags->seed);; probe++) {
        uint32_t *slot = &tags->slots[probe & (tags->slot_count - 1)];
        if (!*slot || strcmp(name_of(list, *slot - 1), tag) == 0)
            return slot;
    }
}

static bool reserve_names(trawl_list *list, size_t needed) {
    tw_tags *tags = &list->tags;
    if (2 * needed <= tags->slot_count)
        return true;
    size_t slot_count = FIRST_SLOT_COUNT;
    while (slot_count < 2 * needed)
        slot_count *= 2;
    bool ok = true;
    tags->names = tw_resize(tags->names, slot_count / 2, sizeof *tags->names, &ok);
    uint32_t *slots = ok ? calloc(slot_count, sizeof *slots) : NULL;
    if (!slots)
        return false;
    free(tags->slots);
    tags->slots = slots;
    tags->slot_count = slot_count;
    for (size_t number = 0; number < tags->count; number++)
        *find_slot(list, name_of(list, number)) = (uint32_t)number + 1;
    return true;
}

bool tw_list_reserve_tags(trawl_list *list, size_t tag_count) {
    tw_tags *tags = &list->tags;
    size_t capacity = tw_grown_capacity(tags->use_capacity, tags->use_count + tag_count);
    if (capacity > tags->use_capacity) {
        bool ok = true;
        tags->use_numbers = tw_resize(tags->use_numbers, capacity, sizeof *tags->use_numbers, &ok);
        tags->use_texts = tw_resize(tags->use_texts, capacity, sizeof *tags->use_texts, &ok);
        if (!ok)
            return false;
        tags->use_capacity = capacity;
    }
    return reserve_names(list, tags->count + tag_count);
}

void tw_list_put_tag(trawl_list *list, const char *tag) {
    tw_tags *tags = &list->tags;
    uint32_t *slot = find_slot(list, tag);
    if (!*slot) {
        tags->names[tags->count] = tw_list_put_note(list, tag, strlen(tag) + 1);
        *slot = (uint32_t)++tags->count;
    }
    tags->use_numbers[tags->use_count] = *slot - 1;
    tags->use_texts[tags->use_count++] = name_of(list, *slot - 1);
}

void tw_list_repoint_tags(trawl_list *list) {
    for (size_t use = 0; use < list->tags.use_count; use++)
        list->tags.use_texts[use] = name_of(list, list->tags.use_numbers[use]);
}

static int compare_numbers(const void *left, const void *right) {
    uint32_t a = *(const uint32_t *)left;
    uint32_t b = *(const uint32_t *)right;
    return (a > b) - (a < b);
}

bool tw_list_select_tags(const trawl_list *list, const char *const *tags, size_t tag_count,
                         tw_tag_filter *filter) {
    filter->active = tag_count != 0;
    filter->residues = 0;
    filter->count = 0;
    if (!tag_count || !list->tags.count)
        return true;
    if (tag_count > filter->capacity) {
        bool ok = true;
        filter->numbers = tw_resize(filter->numbers, tag_count, sizeof *filter->numbers, &ok);
        if (!ok)
            return false;
        filter->capacity = tag_count;
    }
    for (size_t tag = 0; tag < tag_count; tag++) {
        uint32_t slot = *find_slot(list, tags[tag]);
        if (slot) {
            filter->numbers[filter->count++] = slot - 1;
            filter->residues |= UINT64_C(1) << ((slot - 1) % 64);
        }
    }
    qsort(filter->numbers, filter->count, sizeof *filter->numbers, compare_numbers);
    return true;
}

void tw_tag_filter_free(tw_tag_filter *filter) {
    free(filter->numbers);
    *filter = (tw_tag_filter){0};
}
