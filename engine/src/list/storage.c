/* The memory of a list: making, growing, copying, measuring and freeing it. */
#include "list/storage.h"

#include "base/error.h"

#include <stdlib.h>

/* Returns a copy, or NULL if there is nothing to copy. A failure clears `ok`. */
static void *duplicate(const void *items, size_t count, size_t item_size, bool *ok) {
    void *copy = items && count ? tw_resize(NULL, count, item_size, ok) : NULL;
    return copy ? memcpy(copy, items, count * item_size) : NULL;
}

trawl_list *tw_list_copy(const trawl_list *list) {
    bool ok = true;
    trawl_list *copy = duplicate(list, 1, sizeof *list, &ok);
    if (!copy)
        return NULL;
    size_t count = copy->capacity = list->count;
    copy->bytes_capacity = (size_t)list->offsets[count] + TW_LIST_PADDING;
    copy->bytes = duplicate(list->bytes, copy->bytes_capacity, 1, &ok);
    copy->offsets = duplicate(list->offsets, count + 1, sizeof *list->offsets, &ok);
    copy->kinds = duplicate(list->kinds, count, sizeof *list->kinds, &ok);
    copy->labels = duplicate(list->labels, count, sizeof *list->labels, &ok);
    copy->replacements = duplicate(list->replacements, count, sizeof *list->replacements, &ok);
    copy->tag_starts = duplicate(list->tag_starts, count + 1, sizeof *list->tag_starts, &ok);
    copy->notes_capacity = list->notes_size;
    copy->notes = duplicate(list->notes, list->notes_size, 1, &ok);

    tw_tags *tags = &copy->tags;
    size_t uses = tags->use_capacity = tags->use_count;
    tags->use_numbers = duplicate(tags->use_numbers, uses, sizeof *tags->use_numbers, &ok);
    tags->use_texts = duplicate(tags->use_texts, uses, sizeof *tags->use_texts, &ok);
    tags->names = duplicate(tags->names, tags->slot_count / 2, sizeof *tags->names, &ok);
    tags->slots = duplicate(tags->slots, tags->slot_count, sizeof *tags->slots, &ok);
    if (!ok) {
        trawl_list_free(copy);
        return NULL;
    }
    tw_list_repoint_tags(copy);
    return copy;
}

trawl_status trawl_list_new(trawl_list **list, trawl_error *error) {
    if (!list)
        return tw_fail_null(error, "list");
    uint8_t padding[TW_LIST_PADDING] = {0};
    uint32_t offset = 0;
    *list = tw_list_copy(&(trawl_list){.bytes = padding, .offsets = &offset});
    if (!*list)
        return tw_fail_memory(error, "making a list");
    /* An address is hard to guess, so nobody can prepare tags that collide. */
    (*list)->tags.seed = (uintptr_t)*list;
    return TRAWL_OK;
}

void trawl_list_free(trawl_list *list) {
    if (!list)
        return;
    free(list->bytes);
    free(list->offsets);
    free(list->kinds);
    free(list->labels);
    free(list->replacements);
    free(list->tag_starts);
    free(list->notes);
    free(list->tags.use_numbers);
    free(list->tags.use_texts);
    free(list->tags.names);
    free(list->tags.slots);
    free(list);
}

static size_t row_bytes(const trawl_list *list) {
    return sizeof *list->offsets + (list->kinds ? sizeof *list->kinds : 0) +
           (list->labels ? sizeof *list->labels : 0) +
           (list->replacements ? sizeof *list->replacements : 0) +
           (list->tag_starts ? sizeof *list->tag_starts : 0);
}

size_t tw_list_least_bytes(const trawl_list *list) {
    return list->offsets[list->count] + list->notes_size + list->count * row_bytes(list);
}

size_t tw_list_bytes(const trawl_list *list) {
    const tw_tags *tags = &list->tags;
    return sizeof *list + list->bytes_capacity + list->notes_capacity +
           (list->capacity + 1) * row_bytes(list) +
           tags->use_capacity * (sizeof *tags->use_numbers + sizeof *tags->use_texts) +
           tags->slot_count * (sizeof *tags->slots + sizeof *tags->names / 2);
}

/* Gives a column room for `capacity` patterns. If it is missing and `wanted`, makes it, with
 * zeros for the patterns so far. */
static void *fit_column(const trawl_list *list, void *column, size_t item_size, size_t capacity,
                        bool wanted, bool *ok) {
    if (column)
        return capacity > list->capacity ? tw_resize(column, capacity + 1, item_size, ok) : column;
    column = wanted ? tw_resize(NULL, capacity + 1, item_size, ok) : NULL;
    return column ? memset(column, 0, (list->count + 1) * item_size) : NULL;
}

static bool reserve_row(trawl_list *list, const trawl_pattern *pattern, tw_kind kind) {
    size_t capacity = tw_grown_capacity(list->capacity, list->count + 1);
    bool ok = true;
    list->offsets = fit_column(list, list->offsets, sizeof *list->offsets, capacity, true, &ok);
    bool had_kinds = list->kinds != NULL;
    list->kinds = fit_column(list, list->kinds, sizeof *list->kinds, capacity,
                             list->count && kind != list->common_kind, &ok);
    for (size_t index = 0; !had_kinds && list->kinds && index < list->count; index++)
        list->kinds[index] = list->common_kind;
    list->labels =
        fit_column(list, list->labels, sizeof *list->labels, capacity, pattern->label != NULL, &ok);
    list->replacements = fit_column(list, list->replacements, sizeof *list->replacements, capacity,
                                    pattern->replacement != NULL, &ok);
    list->tag_starts = fit_column(list, list->tag_starts, sizeof *list->tag_starts, capacity,
                                  pattern->tag_count != 0, &ok);
    if (ok)
        list->capacity = capacity;
    return ok;
}

static void *reserve_bytes(void *bytes, size_t *capacity, size_t needed, bool *ok) {
    size_t grown = tw_grown_capacity(*capacity, needed);
    if (*ok && grown > *capacity)
        bytes = tw_resize(bytes, grown, 1, ok);
    if (*ok)
        *capacity = grown;
    return bytes;
}

/* As if every tag were new. */
static size_t note_bytes(const trawl_pattern *pattern) {
    size_t size = pattern->label ? strlen(pattern->label) + 1 : 0;
    if (pattern->replacement)
        size += sizeof(uint32_t) + pattern->replacement_size;
    for (size_t tag = 0; tag < pattern->tag_count; tag++)
        size += strlen(pattern->tags[tag]) + 1;
    return size;
}

bool tw_list_reserve(trawl_list *list, const trawl_pattern *pattern, tw_kind kind) {
    bool ok = reserve_row(list, pattern, kind);
    size_t bytes = list->offsets[list->count] + pattern->literal_size + TW_LIST_PADDING;
    list->bytes = reserve_bytes(list->bytes, &list->bytes_capacity, bytes, &ok);
    size_t old_capacity = list->notes_capacity;
    list->notes = reserve_bytes(list->notes, &list->notes_capacity,
                                list->notes_size + note_bytes(pattern), &ok);
    if (list->notes_capacity != old_capacity)
        tw_list_repoint_tags(list);
    return ok && (!pattern->tag_count || tw_list_reserve_tags(list, pattern->tag_count));
}
