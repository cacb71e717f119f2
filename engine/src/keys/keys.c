#include "keys/keys.h"

#include "base/error.h"
#include "base/memory.h"

#include <stdlib.h>

enum {
    PREFETCH_AHEAD = 16
};

static bool lay_out(tw_keys *keys, const tw_strings *source) {
    keys->count = source->count;
    keys->bytes = tw_table_new(source->size + TW_KEY_PADDING);
    keys->items = tw_table_new((keys->count + 1) * sizeof *keys->items);
    if (!keys->bytes || !keys->items)
        return false;
    uint32_t offset = 0;
    for (size_t key = 0; key < keys->count; key++) {
        const tw_sort_item *item = &source->items[key];
        const tw_sort_item *ahead = &source->items[TW_MIN(key + PREFETCH_AHEAD, keys->count - 1)];
        __builtin_prefetch(source->bytes + ahead->offset);
        __builtin_prefetch(source->bytes + ahead->offset + TW_KEY_PADDING - 1);
        if (item->length <= TW_KEY_PADDING) /* a fixed size needs no call */
            memcpy(keys->bytes + offset, source->bytes + item->offset, TW_KEY_PADDING);
        else
            memcpy(keys->bytes + offset, source->bytes + item->offset, item->length);
        keys->items[key] = (tw_key){.offset = offset, .pattern = item->pattern};
        offset += item->length;
    }
    keys->items[keys->count] = (tw_key){.offset = offset};
    memset(keys->bytes + offset, 0, TW_KEY_PADDING);
    return true;
}

static uint32_t shared_prefix(const tw_keys *keys, size_t a, size_t b) {
    uint32_t limit = TW_MIN(tw_key_length(keys, a), tw_key_length(keys, b));
    for (uint32_t at = 0; at < limit; at += 8) {
        uint64_t unlike =
            tw_load64(tw_key_text(keys, a) + at) ^ tw_load64(tw_key_text(keys, b) + at);
        if (unlike)
            return TW_MIN(limit, at + (uint32_t)__builtin_ctzll(unlike) / 8);
    }
    return limit;
}

static void survey(tw_keys *keys) {
    keys->prefixes = 1;
    keys->shortest = UINT32_MAX;
    for (size_t key = 0; key < keys->count; key++) {
        uint32_t length = tw_key_length(keys, key);
        uint32_t shared = key ? shared_prefix(keys, key - 1, key) : 0;
        if (shared == length)
            keys->items[key - 1].repeated = true;
        else
            keys->distinct++;
        keys->prefixes += length - shared;
        keys->shortest = TW_MIN(keys->shortest, length);
        keys->longest = TW_MAX(keys->longest, length);
    }
    for (size_t at = 0, size = keys->items[keys->count].offset; at < size; at++)
        keys->byte_counts[keys->bytes[at]]++;
}

static void assign_classes(tw_keys *keys) {
    uint8_t used[256];
    unsigned used_count = 0;
    for (unsigned byte = 0; byte < 256; byte++) {
        if (!keys->byte_counts[byte])
            continue;
        unsigned at = used_count++;
        for (; at > 0 && keys->byte_counts[used[at - 1]] < keys->byte_counts[byte]; at--)
            used[at] = used[at - 1];
        used[at] = (uint8_t)byte;
    }
    keys->has_unused_bytes = used_count < 256;
    keys->class_count = keys->has_unused_bytes;
    for (unsigned at = 0; at < used_count; at++)
        keys->classes[used[at]] = (uint8_t)keys->class_count++;
    for (unsigned byte = 0; byte < 256; byte++)
        keys->classes[byte] = keys->classes[tw_keys_spell(keys, (uint8_t)byte)];
}

trawl_status tw_keys_build(tw_keys *keys, const tw_strings *strings, bool caseless,
                           trawl_error *error) {
    *keys = (tw_keys){.caseless = caseless};
    if (!tw_sort_strings(strings->items, strings->count, strings->bytes) ||
        !lay_out(keys, strings)) {
        tw_keys_free(keys);
        return tw_fail_memory(error, "sorting the patterns");
    }
    survey(keys);
    assign_classes(keys);
    return TRAWL_OK;
}

void tw_keys_free(tw_keys *keys) {
    free(keys->bytes);
    free(keys->items);
    *keys = (tw_keys){0};
}

size_t tw_keys_bytes(const tw_keys *keys) {
    return tw_table_bytes(keys->items[keys->count].offset + (size_t)TW_KEY_PADDING) +
           tw_table_bytes((keys->count + 1) * sizeof *keys->items);
}
