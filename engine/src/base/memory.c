#define _GNU_SOURCE
#include "base/memory.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#ifdef __linux__
#include <sys/mman.h>
#endif

enum {
    CACHE_LINE = 64,
    HUGE_PAGE = 2 << 20,
    FIRST_CAPACITY = 16
};

void *tw_table_new(size_t size) {
    size_t alignment = size >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
    if (size > SIZE_MAX - alignment)
        return NULL;
    size_t rounded = size ? (size + alignment - 1) / alignment * alignment : alignment;
    void *table = aligned_alloc(alignment, rounded);
#ifdef MADV_HUGEPAGE
    if (table && alignment == HUGE_PAGE)
        (void)madvise(table, size / HUGE_PAGE * HUGE_PAGE, MADV_HUGEPAGE);
#endif
    return table;
}

void *tw_table_zeroed(size_t size) {
    void *table = tw_table_new(size);
    return table ? memset(table, 0, size) : NULL;
}

void *tw_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (items && needed <= *capacity)
        return items;
    size_t grown = *capacity < FIRST_CAPACITY ? FIRST_CAPACITY : 2 * *capacity;
    if (grown < needed)
        grown = needed;
    if (grown > SIZE_MAX / item_size)
        return NULL;
    void *moved = realloc(items, grown * item_size);
    if (moved)
        *capacity = grown;
    return moved;
}
