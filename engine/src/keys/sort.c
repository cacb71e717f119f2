#include "keys/sort.h"

#include "base/bytes.h"
#include "base/memory.h"

#include <stdlib.h>

/* `digits` holds three bytes of the string, highest first, and then how many are really there, or
 * GOES_ON if the string is longer. Comparing two such numbers compares the strings that far. */
enum {
    DIGIT_BYTES = 3,
    GOES_ON = 4,
    FEW = 24, /* sorted by insertion */
    PREFETCH_AHEAD = 12
};

/* Items whose strings agree in their first `depth` bytes. */
typedef struct range {
    uint32_t first, count, depth;
    bool loaded; /* `digits` are those at `depth` */
} range;

typedef struct sorter {
    tw_sort_item *items, *spare;
    const uint8_t *bytes;
    range *waiting;
    size_t waiting_count, waiting_capacity;
} sorter;

static bool postpone(sorter *sort, range work) {
    range *waiting =
        tw_grow(sort->waiting, &sort->waiting_capacity, sort->waiting_count + 1, sizeof work);
    if (!waiting)
        return false;
    sort->waiting = waiting;
    waiting[sort->waiting_count++] = work;
    return true;
}

static void load_digits(tw_sort_item *items, size_t count, const uint8_t *bytes, uint32_t depth) {
    for (size_t at = 0; at < count; at++) {
        __builtin_prefetch(bytes + items[TW_MIN(at + PREFETCH_AHEAD, count - 1)].offset + depth);
        uint32_t left = items[at].length - depth;
        uint32_t word = tw_load32(bytes + items[at].offset + depth);
        word &= (uint32_t)tw_first_bytes(TW_MIN(left, DIGIT_BYTES));
        items[at].digits = __builtin_bswap32(word) | TW_MIN(left, GOES_ON);
    }
}

static bool sorts_before(const tw_sort_item *a, const tw_sort_item *b, const uint8_t *bytes,
                         uint32_t depth) {
    if (a->digits != b->digits)
        return a->digits < b->digits;
    int order = memcmp(bytes + a->offset + depth, bytes + b->offset + depth,
                       TW_MIN(a->length, b->length) - depth);
    return order ? order < 0 : a->length < b->length;
}

static void sort_few(tw_sort_item *items, size_t count, const uint8_t *bytes, uint32_t depth) {
    for (size_t next = 1; next < count; next++) {
        tw_sort_item item = items[next];
        size_t at = next;
        for (; at > 0 && sorts_before(&item, &items[at - 1], bytes, depth); at--)
            items[at] = items[at - 1];
        items[at] = item;
    }
}

/* Sorts by one byte of `digits`, and leaves each group of equals for later. */
static bool distribute(sorter *sort, range work, unsigned shift) {
    tw_sort_item *items = sort->items + work.first;
    uint32_t ends[256] = {0};
    for (size_t at = 0; at < work.count; at++)
        ends[items[at].digits >> shift & 0xff]++;
    uint32_t total = 0;
    for (size_t digit = 0; digit < 256; digit++) {
        range group = {work.first + total, ends[digit], work.depth, true};
        ends[digit] = total;
        total += group.count;
        if (group.count > 1 && !postpone(sort, group))
            return false;
    }
    for (size_t at = 0; at < work.count; at++)
        sort->spare[ends[items[at].digits >> shift & 0xff]++] = items[at];
    memcpy(items, sort->spare, work.count * sizeof *items);
    return true;
}

static bool sort_range(sorter *sort, range work) {
    tw_sort_item *items = sort->items + work.first;
    for (;; work.depth += DIGIT_BYTES, work.loaded = false) {
        if (!work.loaded)
            load_digits(items, work.count, sort->bytes, work.depth);
        if (work.count <= FEW) {
            sort_few(items, work.count, sort->bytes, work.depth);
            return true;
        }
        uint32_t differences = 0;
        for (size_t at = 1; at < work.count; at++)
            differences |= items[at].digits ^ items[0].digits;
        if (differences)
            return distribute(sort, work, (31 - (unsigned)__builtin_clz(differences)) & ~7u);
        if ((items[0].digits & 0xff) != GOES_ON)
            return true;
    }
}

bool tw_sort_strings(tw_sort_item *items, size_t count, const uint8_t *bytes) {
    sorter sort = {.items = items, .spare = tw_table_new(count * sizeof *items), .bytes = bytes};
    bool done = sort.spare && sort_range(&sort, (range){.count = (uint32_t)count});
    while (done && sort.waiting_count)
        done = sort_range(&sort, sort.waiting[--sort.waiting_count]);
    free(sort.waiting);
    free(sort.spare);
    return done;
}
