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

static size_t table_alignment(size_t size) {
    return size >= HUGE_PAGE ? HUGE_PAGE : CACHE_LINE;
}

size_t tw_table_bytes(size_t size) {
    size_t alignment = table_alignment(size);
    return (size + alignment - 1) & ~(alignment - 1);
}

void *tw_table_new(size_t size) {
    size_t alignment = table_alignment(size);
    if (size > SIZE_MAX - alignment)
        return NULL;
    void *table = aligned_alloc(alignment, tw_table_bytes(size ? size : 1));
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

void *tw_resize(void *items, size_t count, size_t item_size, bool *ok) {
    void *resized = count <= SIZE_MAX / item_size ? realloc(items, count * item_size) : NULL;
    *ok &= resized != NULL;
    return resized ? resized : items;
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
