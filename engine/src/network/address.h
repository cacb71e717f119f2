/* Reading IPv4 and IPv6 addresses, and CIDR ranges of them. */
#ifndef TRAWL_NETWORK_ADDRESS_H
#define TRAWL_NETWORK_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    TW_IPV4_BITS = 32,
    TW_IPV6_BITS = 128,
    TW_MAX_OCTET_DIGITS = 8, /* leading zeros included */
    TW_MAX_IPV4_BYTES = 4 * TW_MAX_OCTET_DIGITS + 3,
    TW_MAX_ADDRESS_BYTES = 6 * 5 + TW_MAX_IPV4_BYTES /* six groups and their colons come first */
};

/* An address as a number of 128 bits. An IPv4 address takes the highest 32, so that a prefix means
 * the same in both families. */
typedef struct tw_address {
    uint64_t high, low;
} tw_address;

typedef struct tw_range {
    tw_address first;
    unsigned prefix; /* how many leading bits its addresses share */
    bool is_ipv6;
} tw_range;

/* Each reads the longest address that the text begins with, whatever follows it, and returns its
 * length, or 0 if there is none. */
size_t tw_read_ipv4(const uint8_t *text, size_t size, tw_address *address);
size_t tw_read_ipv6(const uint8_t *text, size_t size, tw_address *address);

/* Reads a text that is one address or range and nothing else. Bits after the prefix are ignored.
 * Returns NULL, or what is wrong. */
const char *tw_read_range(const uint8_t *text, size_t size, tw_range *range);

/* The address with all bits after the first `prefix` cleared. */
static inline tw_address tw_address_prefix(tw_address address, unsigned prefix) {
    if (prefix <= 64)
        return (tw_address){prefix ? address.high & UINT64_MAX << (64 - prefix) : 0, 0};
    return (tw_address){address.high, address.low & UINT64_MAX << (TW_IPV6_BITS - prefix)};
}

static inline bool tw_address_equal(tw_address a, tw_address b) {
    return a.high == b.high && a.low == b.low;
}

static inline bool tw_address_before(tw_address a, tw_address b) {
    return a.high != b.high ? a.high < b.high : a.low < b.low;
}

#endif
