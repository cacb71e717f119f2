/* Keeps a fuzzer's time in the engine. AddressSanitizer maps each large block afresh, and every
 * scanner has some, so through the linker's --wrap they are kept, poisoned, and used again. */
#include <malloc.h>
#include <sanitizer/asan_interface.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
    LARGE_BYTES = 1 << 16,
    SPARE_BLOCKS = 32
};

static struct {
    void *block;
    size_t size;
} spares[SPARE_BLOCKS];

static void *reuse(size_t alignment, size_t size) {
    for (size_t at = 0; size >= LARGE_BYTES && at < SPARE_BLOCKS; at++) {
        if (spares[at].size == size && (uintptr_t)spares[at].block % alignment == 0) {
            spares[at].size = 0;
            ASAN_UNPOISON_MEMORY_REGION(spares[at].block, size);
            return spares[at].block;
        }
    }
    return NULL;
}

/* The linker and the sanitizer choose these names. NOLINTBEGIN(bugprone-reserved-identifier) */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_aligned_alloc(size_t alignment, size_t size);
void __real_free(void *block);

void *__wrap_malloc(size_t size) {
    void *block = reuse(1, size);
    return block ? block : __real_malloc(size);
}

void *__wrap_calloc(size_t count, size_t size) {
    void *block = reuse(1, count * size);
    return block ? memset(block, 0, count * size) : __real_calloc(count, size);
}

void *__wrap_aligned_alloc(size_t alignment, size_t size) {
    void *block = reuse(alignment, size);
    return block ? block : __real_aligned_alloc(alignment, size);
}

void __wrap_free(void *block) {
    static size_t turn;
    size_t size = malloc_usable_size(block);
    if (size < LARGE_BYTES) {
        __real_free(block);
        return;
    }
    size_t at = 0;
    while (at < SPARE_BLOCKS && spares[at].size)
        at++;
    if (at == SPARE_BLOCKS) {
        at = turn++ % SPARE_BLOCKS;
        __real_free(spares[at].block);
    }
    ASAN_POISON_MEMORY_REGION(block, size);
    spares[at].block = block;
    spares[at].size = size;
}

/* A short quarantine still outlasts an input, and lets small blocks come back while cached. */
const char *__asan_default_options(void) {
    return "quarantine_size_mb=8:malloc_context_size=4:clear_shadow_mmap_threshold=16777216";
}
/* NOLINTEND(bugprone-reserved-identifier) */

/* The kernels have so many edges that weighing inputs by their rarity costs more than it gains.
 * Leaks are the business of test_allocation.c, and of one check at the exit. */
int LLVMFuzzerInitialize(int *count, char ***arguments) {
    static char *defaults[] = {"-entropic=0", "-detect_leaks=0"};
    size_t added = sizeof defaults / sizeof *defaults;
    static char **all;
    all = calloc((size_t)*count + added + 1, sizeof *all);
    if (!all)
        abort();
    all[0] = **arguments;
    memcpy(all + 1, defaults, sizeof defaults);
    memcpy(all + 1 + added, *arguments + 1, ((size_t)*count - 1) * sizeof *all);
    *count += (int)added;
    *arguments = all;
    return 0;
}
