#include "heap.h"

#include <search.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* The linker chooses these names. NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *block);

heap_state heap;

static bool granted(void) {
    return ++heap.requests != heap.failing_request;
}

/* The size that was asked for, without the allocator's rounding. */
typedef struct record {
    uintptr_t address;
    size_t size;
} record;

static void *records;

static int compare_records(const void *left, const void *right) {
    const record *a = left, *b = right;
    return (a->address > b->address) - (a->address < b->address);
}

static void *counted(void *block, size_t size) {
    if (!block)
        return NULL;
    record *entry = __real_malloc(sizeof *entry);
    if (entry)
        *entry = (record){(uintptr_t)block, size};
    if (!entry || !tsearch(entry, &records, compare_records))
        abort();
    heap.live_bytes += size;
    if (heap.live_bytes > heap.peak_bytes)
        heap.peak_bytes = heap.live_bytes;
    return block;
}

static void forget(uintptr_t address) {
    record **found = tfind(&(record){.address = address}, &records, compare_records);
    if (!found)
        return;
    record *entry = *found;
    heap.live_bytes -= entry->size;
    tdelete(entry, &records, compare_records);
    __real_free(entry);
}

void *__wrap_malloc(size_t size) {
    return granted() ? counted(__real_malloc(size), size) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return granted() ? counted(__real_calloc(count, size), count * size) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return granted() ? counted(__real_aligned_alloc(alignment, size), size) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
    uintptr_t address = (uintptr_t)block;
    void *moved = granted() ? __real_realloc(block, size) : NULL;
    if (moved)
        forget(address);
    return counted(moved, size);
}

void __wrap_free(void *block) {
    forget((uintptr_t)block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */
