#include "reader/unique_list.h"

#include "common/canonical.h"
#include "common/pattern.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

#define XXH_INLINE_ALL
#include <xxhash.h>

enum {
    SMALLEST_TABLE = 256,
    PAGE_BYTES = 4096,
    HUGE_PAGE_BYTES = 2 << 20,
    CATCH_UP_BATCH = 32
};

void unique_list_free(unique_list *unique) {
    trawl_list_free(unique->list);
    free(unique->slots);
    byte_buffer_free(&unique->scratch);
}

static size_t home_slot(const unique_list *unique, uint64_t hash) {
    return (size_t)((hash >> 32) * unique->slot_count >> 32);
}

static bool has_attachments(const trawl_pattern *pattern) {
    return pattern->label || pattern->tag_count || pattern->replacement;
}

uint64_t unique_list_hash(unique_list *unique, const trawl_pattern *pattern) {
    const void *key = pattern->literal;
    size_t size = pattern->literal_size;
    if (has_attachments(pattern)) {
        unique->scratch.size = 0;
        canonical_append(&unique->scratch, pattern);
        key = unique->scratch.data;
        size = unique->scratch.size;
    }
    /* An address differs from run to run, so no list can be written to collide. */
    uint64_t hash = XXH3_64bits_withSeed(key, size, (uintptr_t)unique);
    __builtin_prefetch(&unique->slots[home_slot(unique, hash)], 1);
    return hash;
}

static bool is_pattern_at(unique_list *unique, size_t index, const trawl_pattern *pattern) {
    trawl_pattern known = pattern_at(unique->list, index);
    byte_buffer *both = &unique->scratch;
    both->size = 0;
    canonical_append(both, &known);
    size_t size = both->size;
    canonical_append(both, pattern);
    return !both->failed && both->size == 2 * size &&
           memcmp(both->data, both->data + size, size) == 0;
}

/* The slot that holds the pattern, or else the empty one where it belongs. */
static uint32_t *find_slot(unique_list *unique, const trawl_pattern *pattern, uint64_t hash) {
    for (size_t at = home_slot(unique, hash);; at = at + 1 < unique->slot_count ? at + 1 : 0) {
        uint32_t slot = unique->slots[at];
        if (!slot || ((slot ^ (uint32_t)hash) <= unique->index_mask &&
                      is_pattern_at(unique, (slot & unique->index_mask) - 1, pattern)))
            return &unique->slots[at];
    }
}

static void index_next_pattern(unique_list *unique, uint32_t *slot, uint64_t hash) {
    *slot = ((uint32_t)hash & ~unique->index_mask) | (uint32_t)++unique->indexed;
}

static void catch_up(unique_list *unique, size_t count) {
    while (unique->indexed < count) {
        trawl_pattern patterns[CATCH_UP_BATCH];
        uint64_t hashes[CATCH_UP_BATCH];
        size_t size = 0;
        for (; size < CATCH_UP_BATCH && unique->indexed + size < count; size++) {
            patterns[size] = pattern_at(unique->list, unique->indexed + size);
            hashes[size] = unique_list_hash(unique, &patterns[size]);
        }
        for (size_t at = 0; at < size; at++)
            index_next_pattern(unique, find_slot(unique, &patterns[at], hashes[at]), hashes[at]);
    }
}

/* Page faults would cost more than all the probes, so the pages come at once, and large. */
static uint32_t *new_slots(size_t count) {
    size_t bytes = count * sizeof(uint32_t);
    size_t alignment = bytes >= HUGE_PAGE_BYTES ? HUGE_PAGE_BYTES : PAGE_BYTES;
    void *slots;
    if (posix_memalign(&slots, alignment, bytes) != 0)
        return NULL;
#ifdef MADV_POPULATE_WRITE
    if (bytes >= HUGE_PAGE_BYTES)
        madvise(slots, bytes, MADV_HUGEPAGE);
    madvise(slots, bytes, MADV_POPULATE_WRITE);
#endif
    return memset(slots, 0, bytes);
}

/* Half full once it has what is needed, and at least three times the old one. */
static bool replace_table(unique_list *unique, size_t needed) {
    size_t slot_count = SMALLEST_TABLE + 2 * needed;
    if (slot_count < 3 * unique->slot_count)
        slot_count = 3 * unique->slot_count;
    free(unique->slots);
    unique->slots = new_slots(slot_count);
    unique->slot_count = unique->slots ? slot_count : 0;
    unique->index_mask = UINT32_MAX >> __builtin_clz((uint32_t)slot_count);
    unique->indexed = 0;
    return unique->slots != NULL;
}

bool unique_list_reserve(unique_list *unique, size_t extra) {
    size_t count = trawl_list_count(unique->list);
    size_t needed = extra < TRAWL_MAX_PATTERNS - count ? count + extra : TRAWL_MAX_PATTERNS;
    if (needed >= unique->slot_count / 4 * 3 && !replace_table(unique, needed))
        return false;
    catch_up(unique, count);
    return !unique->scratch.failed;
}

trawl_status unique_list_add(unique_list *unique, const trawl_pattern *pattern, uint64_t hash,
                             trawl_error *error) {
    uint32_t *slot = find_slot(unique, pattern, hash);
    if (unique->scratch.failed) {
        snprintf(error->message, sizeof error->message, "%s",
                 trawl_status_text(TRAWL_ERROR_MEMORY));
        return error->status = TRAWL_ERROR_MEMORY;
    }
    if (*slot && unique->on_repeat)
        unique->on_repeat(unique->repeat_context, (*slot & unique->index_mask) - 1);
    if (*slot)
        return TRAWL_OK;
    trawl_status status = trawl_list_add(unique->list, pattern, error);
    if (status == TRAWL_OK)
        index_next_pattern(unique, slot, hash);
    return status;
}
