/* A trawl_list that takes no pattern twice. */
#ifndef COMMON_UNIQUE_LIST_H
#define COMMON_UNIQUE_LIST_H

#include "common/buffer.h"
#include "trawl.h"

/* Starts as {0}, with a `list`. Whoever adds to that directly bypasses the check, and the table
 * catches up at the next unique_list_reserve. */
typedef struct unique_list {
    trawl_list *list;
    /* Open addressing. A slot is 0, or holds a pattern's index plus one under `index_mask` and
     * bits of its hash above. At four bytes a slot, the table is small beside the list. */
    uint32_t *slots;
    size_t slot_count;
    uint32_t index_mask;
    size_t indexed; /* the patterns that the table knows */
    byte_buffer scratch;
    void (*on_repeat)(void *context, size_t index); /* may be NULL */
    void *repeat_context;
} unique_list;

void unique_list_free(unique_list *unique);

/* Makes room for `extra` more patterns. Fails when memory runs out. */
bool unique_list_reserve(unique_list *unique, size_t extra);

/* Also starts to fetch the pattern's slot, so hashing a few before adding them hides the misses. */
uint64_t unique_list_hash(unique_list *unique, const trawl_pattern *pattern);

/* Needs room. A pattern that is there already is no failure. */
trawl_status unique_list_add(unique_list *unique, const trawl_pattern *pattern, uint64_t hash,
                             trawl_error *error);

#endif
