#include "network/ranges.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    MIN_INDEX_BITS = 8,
    MAX_INDEX_BITS = 18, /* an index of 1 MiB */
    FURTHER_BITS = 3     /* that the bitmap tells apart; it takes a quarter of the index */
};

static size_t address_bytes(bool is_ipv6) {
    return (is_ipv6 ? TW_IPV6_BITS : TW_IPV4_BITS) / 8;
}

size_t tw_range_key(const tw_range *range, uint8_t *key) {
    const uint64_t halves[] = {__builtin_bswap64(range->first.high),
                               __builtin_bswap64(range->first.low)};
    size_t size = address_bytes(range->is_ipv6);
    memcpy(key, halves, size);
    key[size] = (uint8_t)range->prefix;
    return size + 1;
}

/* The keys are all of one size. */
static inline const uint8_t *key_of(const tw_ranges *ranges, size_t range) {
    return ranges->keys.bytes + range * (address_bytes(ranges->is_ipv6) + 1);
}

static inline unsigned prefix_of(const tw_ranges *ranges, size_t range) {
    return key_of(ranges, range)[address_bytes(ranges->is_ipv6)];
}

static inline tw_address first_address(const tw_ranges *ranges, size_t range) {
    const uint8_t *key = key_of(ranges, range);
    if (!ranges->is_ipv6)
        return (tw_address){__builtin_bswap64(tw_load32(key)), 0};
    return (tw_address){__builtin_bswap64(tw_load64(key)), __builtin_bswap64(tw_load64(key + 8))};
}

/* The first of `range` and those around it that holds the address and is no duplicate. */
static inline uint32_t climb(const tw_ranges *ranges, uint32_t range, tw_address address) {
    for (; range != TW_NO_RANGE; range = ranges->parents[range]) {
        unsigned prefix = prefix_of(ranges, range);
        if (tw_address_equal(tw_address_prefix(address, prefix), first_address(ranges, range)) &&
            tw_key_is_first(&ranges->keys, range))
            break;
    }
    return range;
}

static size_t index_slot(const tw_ranges *ranges, tw_address address) {
    return address.high >> (64 - ranges->index_bits);
}

static size_t index_size(const tw_ranges *ranges) {
    return (((size_t)1 << ranges->index_bits) + 1) * sizeof *ranges->index;
}

static size_t occupied_bit(const tw_ranges *ranges, tw_address address) {
    return address.high >> (64 - ranges->index_bits - FURTHER_BITS);
}

static size_t occupied_size(const tw_ranges *ranges) {
    return ((size_t)1 << (ranges->index_bits + FURTHER_BITS)) / 8;
}

static void occupy(tw_ranges *ranges, uint32_t range) {
    const size_t first = occupied_bit(ranges, first_address(ranges, range));
    const size_t count = (size_t)1
                         << tw_less(ranges->index_bits + FURTHER_BITS, prefix_of(ranges, range));
    if (count >= 64)
        memset(ranges->occupied + first / 64, 0xff, count / 8);
    else
        ranges->occupied[first / 64] |= ((UINT64_C(1) << count) - 1) << first % 64;
}

bool tw_ranges_link(tw_ranges *ranges) {
    const uint32_t count = (uint32_t)ranges->keys.count;
    ranges->index_bits = TW_MIN(TW_MAX(tw_log2_ceiling(count) + 1, MIN_INDEX_BITS), MAX_INDEX_BITS);
    ranges->parents = malloc(count * sizeof *ranges->parents);
    ranges->index = malloc(index_size(ranges));
    ranges->occupied = calloc(occupied_size(ranges), 1);
    if (!ranges->parents || !ranges->index || !ranges->occupied)
        return false;
    size_t slot = 0;
    for (uint32_t range = 0; range < count; range++) {
        tw_address first = first_address(ranges, range);
        ranges->parents[range] = climb(ranges, range ? range - 1 : TW_NO_RANGE, first);
        if (ranges->parents[range] == TW_NO_RANGE)
            occupy(ranges, range);
        while (slot <= index_slot(ranges, first))
            ranges->index[slot++] = range;
    }
    while (slot <= (size_t)1 << ranges->index_bits)
        ranges->index[slot++] = count;
    return true;
}

void tw_ranges_free(tw_ranges *ranges) {
    tw_keys_free(&ranges->keys);
    free(ranges->parents);
    free(ranges->index);
    free(ranges->occupied);
}

size_t tw_ranges_bytes(const tw_ranges *ranges) {
    return tw_keys_bytes(&ranges->keys) + ranges->keys.count * sizeof *ranges->parents +
           index_size(ranges) + occupied_size(ranges);
}

uint32_t tw_ranges_find(const tw_ranges *ranges, tw_address address) {
    const size_t bit = occupied_bit(ranges, address);
    if (!(ranges->occupied[bit / 64] >> bit % 64 & 1))
        return TW_NO_RANGE;
    const uint32_t *slot = &ranges->index[index_slot(ranges, address)];
    uint32_t low = slot[0], high = slot[1];
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (tw_address_before(address, first_address(ranges, middle)))
            high = middle;
        else
            low = middle + 1;
    }
    return climb(ranges, low ? low - 1 : TW_NO_RANGE, address);
}
