/* Finding the whole addresses in a text that lie in some range. */
#ifndef TRAWL_NETWORK_FINDER_H
#define TRAWL_NETWORK_FINDER_H

#include "network/ranges.h"
#include "simd/tier.h"
#include "text/window.h"

/* A hit for each address and each range that holds it, in the order of their ends. Starts zeroed.
 */
typedef struct tw_address_hits {
    tw_hit *hits;
    uint8_t *lengths; /* of each hit's address */
    size_t count, capacity;
} tw_address_hits;

void tw_address_hits_free(tw_address_hits *found);
size_t tw_address_hits_bytes(const tw_address_hits *found);

/* A byte that can be part of an address of the family. */
static inline bool tw_is_address_byte(uint8_t byte, bool is_ipv6) {
    return byte == '.' || (is_ipv6 ? byte == ':' || tw_is_hex(byte) : tw_is_digit(byte));
}

/* The last end at which an address can be judged without text from beyond the window. */
uint64_t tw_addresses_decidable(const tw_window *text, bool is_ipv6);

/* Finds those that end above `from` and at most at `to`, which is decidable. Ends count from
 * `from`. None starts before `earliest`, and the window has the context of a boundary before that.
 * Returns false when out of memory. */
bool tw_find_addresses(const tw_ranges *ranges, const tw_tier *tier, const tw_window *text,
                       uint64_t earliest, uint64_t from, uint64_t to, tw_address_hits *found);

#endif
