/* The plain way is to try the parser wherever a number begins. Logs are full of numbers, so vectors
 * first mark the separators, dots for IPv4 and colons for IPv6, and a few shifts of that bitmap
 * keep only those which further separators follow as closely as in an address. That leaves out
 * version numbers, file names and most times of day. */
#include "network/finder.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    PIECE_BYTES = 4096 - 64, /* marked with the word that follows it */
    GROUP_DIGITS = 4,
    /* An IPv6 address is known to have ended only after a colon, a group, and one more byte. */
    LOOKAHEAD_BYTES = GROUP_DIGITS + 2
};

typedef struct search {
    const tw_ranges *ranges;
    const uint8_t *text;
    size_t size;
    size_t earliest, from, to;
    tw_address_hits *found;
    bool failed;
} search;

/* 0 beyond the text, on either side. */
static inline uint8_t byte_at(const search *in, size_t at) {
    return at < in->size ? in->text[at] : 0;
}

/* Whether a whole group of hexadecimal digits lies at `at` and onwards, by steps of 1 or -1. */
static bool has_group(const search *in, size_t at, size_t step) {
    size_t digits = 0;
    for (; digits <= GROUP_DIGITS && tw_is_hex(byte_at(in, at)); at += step)
        digits++;
    return digits && digits <= GROUP_DIGITS && !tw_is_alphanumeric(byte_at(in, at));
}

/* Whether the text at `at`, just outside an address, makes that a part of something longer. */
static inline bool continues(const search *in, size_t at, size_t step) {
    uint8_t next = byte_at(in, at);
    if (next == '.')
        return tw_is_digit(byte_at(in, at + step));
    if (next == ':' && in->ranges->is_ipv6)
        return byte_at(in, at + step) == ':' || has_group(in, at + step, step) ||
               (step == 1 && byte_at(in, at - 1) == ':');
    return tw_is_alphanumeric(next);
}

static void add_hit(search *in, size_t start, size_t end, uint32_t range) {
    tw_address_hits *found = in->found;
    if (found->count == found->capacity) {
        size_t capacity = 2 * found->capacity + 64;
        bool ok = !in->failed;
        found->hits = tw_resize(found->hits, capacity, sizeof *found->hits, &ok);
        found->lengths = tw_resize(found->lengths, capacity, sizeof *found->lengths, &ok);
        in->failed = !ok;
        if (!ok)
            return;
        found->capacity = capacity;
    }
    found->lengths[found->count] = (uint8_t)(end - start);
    found->hits[found->count++] = (tw_hit){.end = (uint32_t)(end - in->from), .what = range};
}

/* The parser takes what it can of a word that follows, as the "fa" of "fe80::1:failed". */
static size_t read_ipv6_before_word(const search *in, size_t start, tw_address *address) {
    const uint8_t *text = in->text + start;
    size_t length = tw_read_ipv6(text, in->size - start, address);
    if (!length || !tw_is_alphanumeric(byte_at(in, start + length)))
        return length;
    while (text[--length] != ':')
        continue;
    return tw_read_ipv6(text, length, address);
}

/* Returns the end of the whole address at `start`, or 0. */
static size_t try_address(search *in, size_t start) {
    if (start < in->earliest || continues(in, start - 1, (size_t)-1))
        return 0;
    tw_address address;
    size_t length = in->ranges->is_ipv6
                        ? read_ipv6_before_word(in, start, &address)
                        : tw_read_ipv4(in->text + start, in->size - start, &address);
    size_t end = start + length;
    if (!length || end <= in->from || end > in->to || continues(in, end, 1))
        return 0;
    for (uint32_t range = tw_ranges_find(in->ranges, address); range != TW_NO_RANGE;
         range = in->ranges->parents[range])
        add_hit(in, start, end, range);
    return end;
}

static inline bool is_digit_of(uint8_t byte, bool is_ipv6) {
    return is_ipv6 ? tw_is_hex(byte) : tw_is_digit(byte);
}

/* Takes the separator at `at` for the first one of an address. */
static size_t try_separator(search *in, size_t at) {
    const bool is_ipv6 = in->ranges->is_ipv6;
    size_t start = at, lowest = tw_less(at, is_ipv6 ? GROUP_DIGITS : TW_MAX_OCTET_DIGITS);
    while (start > lowest && is_digit_of(in->text[start - 1], is_ipv6))
        start--;
    return start < at || is_ipv6 ? try_address(in, start) : 0;
}

/* A bit for each position that has a bit of `bits` from 1 to 5, or to 9, places later. */
static inline uint64_t followed_within_5(uint64_t bits) {
    uint64_t within_2 = bits >> 1 | bits >> 2;
    return within_2 | within_2 >> 2 | bits >> 5;
}

static inline uint64_t followed_within_9(uint64_t bits) {
    uint64_t within_5 = followed_within_5(bits);
    return within_5 | within_5 >> 4;
}

/* An IPv4 address has three dots. One of IPv6 has seven colons, of which a time of day has three at
 * most, or else two in a row. This looks up to 18 bits ahead, so only the low ones are right. */
static inline uint32_t first_separators(uint64_t separators, bool is_ipv6) {
    static_assert(TW_MAX_OCTET_DIGITS + 1 == 9 && GROUP_DIGITS + 1 == 5, "the reach of the shifts");
    if (!is_ipv6) {
        uint64_t second = separators & followed_within_9(separators);
        return (uint32_t)(separators & followed_within_9(second));
    }
    uint64_t doubled = separators & separators >> 1, first = separators;
    for (int further = 0; further < 3; further++)
        first = doubled | (separators & followed_within_5(first));
    return (uint32_t)first;
}

static void search_piece(search *in, const tw_tier *tier, size_t piece, size_t *resume) {
    const bool is_ipv6 = in->ranges->is_ipv6;
    const uint8_t separator = is_ipv6 ? ':' : '.';
    const size_t size = TW_MIN(in->to - piece, PIECE_BYTES),
                 seen = TW_MIN(in->to - piece, size + 64);
    uint64_t marks[PIECE_BYTES / 64 + 2], words = 0;
    if (!tier->mark_either(separator, separator, in->text + piece, seen, marks))
        return;
    marks[(seen + 63) / 64] = 0;
    for (size_t word = 0; word * 64 < size; word++) {
        uint64_t straddling = marks[word] >> 32 | marks[word + 1] << 32;
        marks[word] = first_separators(marks[word], is_ipv6) |
                      (uint64_t)first_separators(straddling, is_ipv6) << 32;
        words |= (uint64_t)(marks[word] != 0) << word;
    }
    for (; words; words &= words - 1) {
        const size_t word = (size_t)__builtin_ctzll(words);
        for (uint64_t firsts = marks[word]; firsts; firsts &= firsts - 1) {
            size_t at = piece + word * 64 + (size_t)__builtin_ctzll(firsts);
            if (at >= *resume)
                *resume = try_separator(in, at);
        }
    }
}

bool tw_find_addresses(const tw_ranges *ranges, const tw_tier *tier, const tw_window *text,
                       uint64_t earliest, uint64_t from, uint64_t to, tw_address_hits *found) {
    assert(earliest >= text->start && earliest <= from && to <= text->end);
    search in = {.ranges = ranges,
                 .text = text->bytes,
                 .size = text->end - text->start,
                 .earliest = earliest - text->start,
                 .from = from - text->start,
                 .to = to - text->start,
                 .found = found};
    found->count = 0;
    size_t resume = 0;
    for (size_t piece = in.earliest; piece < in.to; piece += PIECE_BYTES)
        search_piece(&in, tier, piece, &resume);
    return !in.failed;
}

uint64_t tw_addresses_decidable(const tw_window *text, bool is_ipv6) {
    /* What the parser reads beyond an address, it reads in the hope of a longer one. */
    uint64_t lowest =
        TW_MAX(tw_less(text->end, TW_MAX_ADDRESS_BYTES + LOOKAHEAD_BYTES), text->start);
    uint64_t end = text->end;
    while (end > lowest && tw_is_address_byte(*tw_window_at(text, end - 1), is_ipv6))
        end--;
    return end;
}

void tw_address_hits_free(tw_address_hits *found) {
    free(found->hits);
    free(found->lengths);
}

size_t tw_address_hits_bytes(const tw_address_hits *found) {
    return found->capacity * (sizeof *found->hits + sizeof *found->lengths);
}
