#include "heap.h"

#include <malloc.h>
#include <stdbool.h>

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

static void *counted(void *block) {
    heap.live_bytes += malloc_usable_size(block);
    if (heap.live_bytes > heap.peak_bytes)
        heap.peak_bytes = heap.live_bytes;
    return block;
}

void *__wrap_malloc(size_t size) {
    return granted() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
    return granted() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    return granted() ? counted(__real_aligned_alloc(alignment, size)) : NULL;
}

void *__wrap_realloc(void *block, size_t size) {
    size_t old_size = malloc_usable_size(block);
    void *moved = granted() ? __real_realloc(block, size) : NULL;
    if (moved)
        heap.live_bytes -= old_size;
    return counted(moved);
}

void __wrap_free(void *block) {
    heap.live_bytes -= malloc_usable_size(block);
    __real_free(block);
}
/* NOLINTEND(bugprone-reserved-identifier) */
