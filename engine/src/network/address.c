/* inet_pton will not do: it needs a NUL after the address, and refuses leading zeros. */
#include "network/address.h"

#include "base/bytes.h"

enum {
    GROUPS = 8,
    GROUP_DIGITS = 4,
    NO_GAP = GROUPS + 1,
    PREFIX_DIGITS = 3
};

/* Reads a whole run of at most `most` digits at `*at`, and moves past it. */
static inline bool read_decimal(const uint8_t *text, size_t size, size_t most, size_t *at,
                                uint32_t *value) {
    size_t start = *at, end = start;
    uint32_t number = 0;
    for (; end < size && end - start <= most && tw_is_digit(text[end]); end++)
        number = number * 10 + (text[end] - '0');
    *at = end;
    *value = number;
    return end > start && end - start <= most;
}

/* The usual octet, of one to three digits, from four bytes at once. Its length is hard to predict,
 * so this has no branch on it. Returns that length, or 0 for anything else. */
static inline size_t read_short_octet(const uint8_t *text, uint32_t *octet) {
    const uint32_t values = tw_load32(text) ^ 0x30303030;
    const uint32_t others = (((values & 0x7f7f7f7f) + 0x76767676) | values) & 0x80808080;
    const unsigned length = (unsigned)__builtin_ctzll(others | UINT64_C(1) << 32) / 8 % 4;
    const uint32_t digits = values << (24 - 8 * length); /* the hundreds are now the first byte */
    *octet = (digits & 0xff) * 100 + (digits >> 8 & 0xff) * 10 + (digits >> 16 & 0xff);
    return length;
}

size_t tw_read_ipv4(const uint8_t *text, size_t size, tw_address *address) {
    size_t at = 0;
    uint64_t number = 0;
    for (int place = 0; place < 4; place++) {
        uint32_t octet;
        if (place && (at == size || text[at++] != '.'))
            return 0;
        size_t length = size - at >= 4 ? read_short_octet(text + at, &octet) : 0;
        at += length;
        if (!length && !read_decimal(text, size, TW_MAX_OCTET_DIGITS, &at, &octet))
            return 0;
        if (octet > UINT8_MAX)
            return 0;
        number = number << 8 | octet;
    }
    *address = (tw_address){number << (64 - TW_IPV4_BITS), 0};
    return at;
}

/* Returns the length of a whole run of one to four hexadecimal digits, or 0. */
static size_t read_group(const uint8_t *text, size_t size, uint16_t *group) {
    size_t length = 0;
    unsigned value = 0;
    for (; length < size && length <= GROUP_DIGITS && tw_is_hex(text[length]); length++)
        value = value << 4 | tw_hex_value(text[length]);
    *group = (uint16_t)value;
    return length <= GROUP_DIGITS ? length : 0;
}

/* `gap` is the number of groups before the "::", which stands for the missing ones. */
static tw_address join_groups(const uint16_t *groups, size_t count, size_t gap) {
    uint64_t halves[2] = {0, 0};
    for (size_t at = 0; at < count; at++) {
        size_t place = at < gap ? at : at + GROUPS - count;
        halves[place / 4] |= (uint64_t)groups[at] << (48 - 16 * (place % 4));
    }
    return (tw_address){halves[0], halves[1]};
}

static bool has_gap_at(const uint8_t *text, size_t size, size_t at) {
    return size - at >= 2 && text[at] == ':' && text[at + 1] == ':';
}

size_t tw_read_ipv6(const uint8_t *text, size_t size, tw_address *address) {
    uint16_t groups[GROUPS];
    size_t count = 0, gap = has_gap_at(text, size, 0) ? 0 : NO_GAP;
    size_t end = gap == NO_GAP ? 0 : 2; /* of what is read */
    for (size_t at = end;;) {
        /* A gap stands for at least one group. */
        size_t room = (gap == NO_GAP ? GROUPS : GROUPS - 1) - count;
        size_t length = room ? read_group(text + at, size - at, &groups[count]) : 0;
        tw_address tail;
        size_t tail_length = room == 2 || (room > 2 && gap != NO_GAP)
                                 ? tw_read_ipv4(text + at, size - at, &tail)
                                 : 0;
        if (tail_length) {
            groups[count++] = (uint16_t)(tail.high >> 48);
            groups[count++] = (uint16_t)(tail.high >> 32);
            end = at + tail_length;
        }
        if (tail_length || !length)
            break;
        count++;
        end = at + length;
        if (gap == NO_GAP && count < GROUPS && has_gap_at(text, size, end)) {
            gap = count;
            at = end += 2;
        } else if (end < size && text[end] == ':') {
            at = end + 1;
        } else {
            break;
        }
    }
    if (gap == NO_GAP && count < GROUPS)
        return 0;
    *address = join_groups(groups, count, gap);
    return end;
}

const char *tw_read_range(const uint8_t *text, size_t size, tw_range *range) {
    size_t at = tw_read_ipv4(text, size, &range->first);
    range->is_ipv6 = !at;
    if (!at)
        at = tw_read_ipv6(text, size, &range->first);
    if (!at || (at < size && text[at] != '/'))
        return "it is no IPv4 or IPv6 address or CIDR range";
    uint32_t bits = range->is_ipv6 ? TW_IPV6_BITS : TW_IPV4_BITS, prefix = bits;
    if (at++ < size &&
        (!read_decimal(text, size, PREFIX_DIGITS, &at, &prefix) || at < size || prefix > bits))
        return range->is_ipv6 ? "the prefix of an IPv6 address range must be a number from 0 to 128"
                              : "the prefix of an IPv4 address range must be a number from 0 to 32";
    range->prefix = prefix;
    range->first = tw_address_prefix(range->first, prefix);
    return NULL;
}
