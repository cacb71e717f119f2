/* The pattern list, stored by column. A column is NULL until some pattern needs it, so a list of
 * plain patterns costs only its bytes and offsets. */
#ifndef TRAWL_LIST_LIST_H
#define TRAWL_LIST_LIST_H

#include "trawl.h"

#include <stdbool.h>
#include <string.h>

enum {
    TW_LIST_PADDING = 64 /* zero bytes after the last literal */
};

/* A pattern's kind is its case mode, boundary, encodings and exception flag in one number. */
typedef uint16_t tw_kind;

enum {
    TW_KIND_CASE_MASK = 3,
    TW_KIND_BOUNDARY_SHIFT = 2,
    TW_KIND_BOUNDARY_MASK = 7,
    TW_KIND_ENCODINGS_SHIFT = 5,
    TW_ALL_ENCODINGS = TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_UTF16BE | TRAWL_ENCODING_BASE64,
    TW_KIND_EXCEPTION = 1 << 8
};

/* Equal tags share one number, so that a scan compares numbers. */
typedef struct tw_tags {
    size_t use_count, use_capacity; /* a use is one tag on one pattern */
    uint32_t *use_numbers;
    const char **use_texts; /* what trawl_list_get hands out; they point into the notes */

    size_t count;
    size_t slot_count; /* a power of two, at least twice `count`; or 0 */
    size_t *names;     /* where each tag is in the notes; room for slot_count / 2 */
    uint32_t *slots;   /* a hash table of tag numbers plus 1 */
    uint64_t seed;
} tw_tags;

struct trawl_list {
    size_t count, capacity;
    uint8_t *bytes; /* all literals end to end, then the padding */
    size_t bytes_capacity;
    uint32_t *offsets;   /* count + 1 */
    tw_kind *kinds;      /* NULL while every pattern has common_kind */
    tw_kind common_kind; /* that of the first pattern */

    size_t *labels;       /* where each is in the notes, plus 1; 0 for none */
    size_t *replacements; /* the same; the note is a uint32_t size and then the bytes */
    uint32_t *tag_starts; /* count + 1 positions among the uses */
    tw_tags tags;

    char *notes; /* labels, tags and replacements */
    size_t notes_size, notes_capacity;
};

static inline const uint8_t *tw_list_literal(const trawl_list *list, size_t index, size_t *size) {
    *size = list->offsets[index + 1] - list->offsets[index];
    return list->bytes + list->offsets[index];
}

static inline tw_kind tw_list_kind(const trawl_list *list, size_t index) {
    return list->kinds ? list->kinds[index] : list->common_kind;
}

static inline trawl_case tw_list_case(const trawl_list *list, size_t index) {
    return (trawl_case)(tw_list_kind(list, index) & TW_KIND_CASE_MASK);
}

static inline trawl_boundary tw_list_boundary(const trawl_list *list, size_t index) {
    return (trawl_boundary)(tw_list_kind(list, index) >> TW_KIND_BOUNDARY_SHIFT &
                            TW_KIND_BOUNDARY_MASK);
}

static inline uint32_t tw_list_encodings(const trawl_list *list, size_t index) {
    return tw_list_kind(list, index) >> TW_KIND_ENCODINGS_SHIFT & TW_ALL_ENCODINGS;
}

static inline bool tw_list_is_exception(const trawl_list *list, size_t index) {
    return tw_list_kind(list, index) & TW_KIND_EXCEPTION;
}

/* NULL, with `size` left alone, if the pattern has none. */
static inline const void *tw_list_replacement(const trawl_list *list, size_t index, size_t *size) {
    if (!list->replacements || !list->replacements[index])
        return NULL;
    const char *note = list->notes + list->replacements[index] - 1;
    uint32_t stored_size;
    memcpy(&stored_size, note, sizeof stored_size);
    *size = stored_size;
    return note + sizeof stored_size;
}

/* A copy without spare room; NULL when out of memory. */
trawl_list *tw_list_copy(const trawl_list *list);

/* What such a copy takes, without its tags. */
size_t tw_list_least_bytes(const trawl_list *list);

/* All the memory that the list holds. */
size_t tw_list_bytes(const trawl_list *list);

/* The tags that a scan names. A zeroed filter admits every pattern. */
typedef struct tw_tag_filter {
    bool active;       /* some tag was named, whether the list has it or not */
    uint64_t residues; /* a bit for each number modulo 64, which settles most questions */
    uint32_t *numbers; /* ascending */
    size_t count, capacity;
} tw_tag_filter;

/* Sets `filter`, zeroed or used before, to these tags, none of which may be NULL. The cost does
 * not depend on the list. Returns false when out of memory. */
bool tw_list_select_tags(const trawl_list *list, const char *const *tags, size_t tag_count,
                         tw_tag_filter *filter);

/* Leaves the filter zeroed. */
void tw_tag_filter_free(tw_tag_filter *filter);

static inline bool tw_tag_filter_has(const tw_tag_filter *filter, uint32_t number) {
    if (!(filter->residues >> (number % 64) & 1))
        return false;
    const uint32_t *first = filter->numbers;
    for (size_t left = filter->count; left > 1; left -= left / 2)
        if (first[left / 2] <= number)
            first += left / 2;
    return *first == number;
}

static inline bool tw_tag_filter_admits(const tw_tag_filter *filter, const trawl_list *list,
                                        size_t index) {
    if (!filter->active)
        return true;
    if (!filter->count)
        return false;
    for (uint32_t use = list->tag_starts[index]; use < list->tag_starts[index + 1]; use++)
        if (tw_tag_filter_has(filter, list->tags.use_numbers[use]))
            return true;
    return false;
}

#endif
