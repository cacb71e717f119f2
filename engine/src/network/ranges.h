/* Looking an address up among many ranges of one family.
 *
 * Two CIDR ranges are either apart or one inside the other. So if they are sorted by first address,
 * the wider first, every range that holds an address also holds the last range that does not begin
 * after it. A look-up is a binary search for that one, and then a walk up through the ranges around
 * it. Most addresses lie in no range, and a bitmap of their first bits says so at once.
 *
 * The ranges are kept as keys, which sorts them and groups the duplicates: the first address with
 * its highest byte first, then the prefix. */
#ifndef TRAWL_NETWORK_RANGES_H
#define TRAWL_NETWORK_RANGES_H

#include "keys/keys.h"
#include "network/address.h"

#define TW_NO_RANGE UINT32_MAX

enum {
    TW_MAX_RANGE_KEY_BYTES = TW_IPV6_BITS / 8 + 1
};

typedef struct tw_ranges {
    bool is_ipv6;
    tw_keys keys;
    uint32_t *parents; /* the narrowest range around each; for a duplicate, the first of its kind */
    uint32_t *index;   /* for each value of an address's first bits, the ranges that begin lower */
    unsigned index_bits;
    uint64_t
        *occupied; /* a bit for each value of a few more first bits: whether any range has it */
} tw_ranges;

/* Writes a range's key, and returns its size. */
size_t tw_range_key(const tw_range *range, uint8_t *key);

/* Completes a table whose family and keys are set. Returns false when out of memory. */
bool tw_ranges_link(tw_ranges *ranges);

/* Accepts a zeroed table. */
void tw_ranges_free(tw_ranges *ranges);

size_t tw_ranges_bytes(const tw_ranges *ranges);

/* The narrowest range that holds an address, or TW_NO_RANGE. `parents` leads to the others. */
uint32_t tw_ranges_find(const tw_ranges *ranges, tw_address address);

#endif
