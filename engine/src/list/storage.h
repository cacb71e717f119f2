/* What the files of the list share. Adding a pattern first reserves all that it needs, which can
 * fail but changes no content, and then stores it, which cannot fail. */
#ifndef TRAWL_LIST_STORAGE_H
#define TRAWL_LIST_STORAGE_H

#include "base/memory.h"
#include "list/list.h"

/* The capacity to use for `needed` items: the present one if that is enough. */
static inline size_t tw_grown_capacity(size_t capacity, size_t needed) {
    if (needed <= capacity)
        return capacity;
    return needed > 2 * capacity ? needed : 2 * capacity;
}

/* Makes room for one more pattern, and for every column that it needs. */
bool tw_list_reserve(trawl_list *list, const trawl_pattern *pattern, tw_kind kind);

/* Appends to the notes, which must have room, and returns the position. */
static inline size_t tw_list_put_note(trawl_list *list, const void *data, size_t size) {
    memcpy(list->notes + list->notes_size, data, size);
    list->notes_size += size;
    return list->notes_size - size;
}

bool tw_list_reserve_tags(trawl_list *list, size_t tag_count);
void tw_list_put_tag(trawl_list *list, const char *tag);

/* Points the tags' texts into the notes again, after those have moved. */
void tw_list_repoint_tags(trawl_list *list);

#endif
