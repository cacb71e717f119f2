#include "plan/spelling.h"

#include "base/error.h"
#include "base/memory.h"
#include "list/list.h"
#include "unicode/case.h"

#include <inttypes.h>
#include <stdlib.h>

/* The keys in the order of the list. */
typedef struct unsorted {
    tw_sort_item *items;
    size_t count;
    const uint8_t *bytes;
    uint8_t *folded; /* what `bytes` points to, unless that is the list's own */
    uint64_t size;
} unsorted;

static void measure(unsorted *source, const trawl_list *list, trawl_case case_mode) {
    for (size_t pattern = 0; pattern < list->count; pattern++) {
        if (tw_list_case(list, pattern) != case_mode)
            continue;
        size_t size;
        const uint8_t *literal = tw_list_literal(list, pattern, &size);
        source->count++;
        source->size += case_mode == TRAWL_CASE_UNICODE ? tw_fold_text(literal, size, NULL) : size;
    }
}

static size_t fold(const uint8_t *literal, size_t size, trawl_case case_mode, uint8_t *folded) {
    if (case_mode == TRAWL_CASE_UNICODE)
        return tw_fold_text(literal, size, folded);
    for (size_t at = 0; at < size; at++)
        folded[at] = tw_lower(literal[at]);
    return size;
}

static bool collect(unsorted *source, const trawl_list *list, trawl_case case_mode) {
    source->items = tw_table_new(source->count * sizeof *source->items);
    source->bytes = list->bytes;
    if (case_mode != TRAWL_CASE_EXACT)
        source->bytes = source->folded = tw_table_zeroed(source->size + TW_KEY_PADDING);
    if (!source->items || !source->bytes)
        return false;
    tw_sort_item *item = source->items;
    uint32_t folded_size = 0;
    for (size_t pattern = 0; pattern < list->count; pattern++) {
        if (tw_list_case(list, pattern) != case_mode)
            continue;
        size_t size;
        const uint8_t *literal = tw_list_literal(list, pattern, &size);
        uint32_t offset = list->offsets[pattern];
        if (source->folded) {
            size = fold(literal, size, case_mode, source->folded + folded_size);
            offset = folded_size;
            folded_size += (uint32_t)size;
        }
        *item++ = (tw_sort_item){offset, (uint32_t)size, (uint32_t)pattern, 0};
    }
    return true;
}

trawl_status tw_keys_of_case(tw_keys *keys, const trawl_list *list, trawl_case case_mode,
                             trawl_error *error) {
    *keys = (tw_keys){0};
    unsorted source = {0};
    measure(&source, list, case_mode);
    if (source.size > TW_MAX_KEY_BYTES)
        return tw_fail(error, TRAWL_ERROR_LIMIT,
                       "the case-folded patterns have %" PRIu64 " bytes; the limit is %" PRIu32,
                       source.size, TW_MAX_KEY_BYTES);
    trawl_status status;
    if (collect(&source, list, case_mode)) {
        const tw_strings strings = {source.items, source.count, source.bytes, source.size};
        status = tw_keys_build(keys, &strings, case_mode != TRAWL_CASE_EXACT, error);
    } else {
        status = tw_fail_memory(error, "sorting the patterns");
    }
    free(source.items);
    free(source.folded);
    return status;
}
