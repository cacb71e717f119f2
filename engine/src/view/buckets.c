/* A bucket passes every mixture of the halves of bytes that it was given. If it holds both the
 * capital А (d0 90) and й (d0 b9), it also passes the small а (d0 b0), the commonest letter of a
 * Russian text. So the groups whose lead is common in the text choose among buckets of their own,
 * each taking the one where it lets the fewest further characters pass. The other groups share a
 * bucket with those whose lead has the same high half, which keeps the common leads out. */
#include "view/buckets.h"

enum {
    SHARED_BUCKETS = 3,
    PUNCTUATION_LEADS = 1 << 0x3 | 1 << 0xf /* e3 and ef, for text in Chinese or Japanese */
};

void tw_buckets_add(tw_buckets *buckets, const uint8_t *bytes, size_t length) {
    tw_nibbles *group = &buckets->groups[bytes[0] - TW_FIRST_LEAD][bytes[1] >> 4 & 3];
    for (size_t place = 0; place < TW_TRIPLE_BYTES; place++) {
        group->low[place] |= place < length ? 1u << (bytes[place] & 15) : UINT16_MAX;
        group->high[place] |= place < length ? 1u << (bytes[place] >> 4) : UINT16_MAX;
    }
}

static tw_nibbles join(tw_nibbles a, const tw_nibbles *b) {
    for (size_t place = 0; place < TW_TRIPLE_BYTES; place++) {
        a.low[place] |= b->low[place];
        a.high[place] |= b->high[place];
    }
    return a;
}

/* How many sequences of three bytes pass. */
static uint32_t volume(tw_nibbles bucket) {
    uint32_t product = 1;
    for (size_t place = 0; place < TW_TRIPLE_BYTES; place++)
        product *= (uint32_t)(__builtin_popcount(bucket.low[place]) *
                              __builtin_popcount(bucket.high[place]));
    return product;
}

static size_t cheapest_bucket(const tw_nibbles *filled, const tw_nibbles *group) {
    size_t best = SHARED_BUCKETS;
    uint32_t least = UINT32_MAX;
    for (size_t bucket = SHARED_BUCKETS; bucket < TW_TRIPLE_BUCKETS; bucket++) {
        uint32_t cost = volume(join(filled[bucket], group)) - volume(filled[bucket]);
        if (cost < least) {
            least = cost;
            best = bucket;
        }
    }
    return best;
}

static bool is_common(const bool common_leads[256], unsigned lead) {
    bool has_han = false;
    for (unsigned han = 0xe4; han <= 0xe9; han++)
        has_han |= common_leads[han];
    return common_leads[lead] ||
           (has_han && lead >> 4 == 0xe && PUNCTUATION_LEADS >> (lead & 15) & 1);
}

void tw_buckets_fill(const tw_buckets *buckets, const bool common_leads[256], tw_triples *triples) {
    tw_nibbles filled[TW_TRIPLE_BUCKETS] = {0};
    for (unsigned lead = TW_FIRST_LEAD; lead < TW_FIRST_LEAD + TW_LEADS; lead++) {
        for (size_t row = 0; row < TW_CONTINUATION_ROWS; row++) {
            const tw_nibbles *group = &buckets->groups[lead - TW_FIRST_LEAD][row];
            if (!group->low[0])
                continue;
            size_t bucket = is_common(common_leads, lead) ? cheapest_bucket(filled, group)
                                                          : (lead >> 4) % SHARED_BUCKETS;
            filled[bucket] = join(filled[bucket], group);
        }
    }
    for (unsigned bucket = 0; bucket < TW_TRIPLE_BUCKETS; bucket++) {
        for (size_t place = 0; place < TW_TRIPLE_BYTES; place++) {
            for (unsigned half = 0; half < 16; half++) {
                triples->low[place][half] |= (filled[bucket].low[place] >> half & 1) << bucket;
                triples->high[place][half] |= (filled[bucket].high[place] >> half & 1) << bucket;
            }
        }
    }
}
