#include "prefilter/model.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum {
    MAX_SAMPLED_KEY_BYTES = 16384,
    MAX_BYTES_OF_ONE_KEY = 256,
    MIN_TRIGRAM_BITS = 8,
    MAX_TRIGRAM_BITS = 14,
    /* A trigram of real text says more than one of the keys, which only hints at crowded slots. */
    TEXT_WEIGHT = 3,
    /* Windows are sought in stretches of this many, from the key's end backwards. */
    STRETCH = 48,
    /* A split far from the end makes each block start early. So the search goes on only while the
     * best window has less than this rarity for each byte, and moves only for a clear gain. */
    FAIR_RARITY = 6,
    CLEAR_GAIN = 24
};

/* Ignores ASCII case, and the difference between some other pairs of bytes. */
static inline size_t trigram_cell(const tw_model *model, const uint8_t *first) {
    return (tw_load32(first) & 0xdfdfdfu) * 0x9e3779b1u >> model->trigram_shift;
}

/* Four times the logarithm to base 2, to within one: a float's exponent and two more bits. */
static inline int quarter_bits(float value) {
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (bits >> 21) - 4 * 127;
}

typedef struct trigram_tally {
    size_t count;
    uint64_t agreements; /* over all counted: how often each was in the table before */
} trigram_tally;

/* Visits the trigrams of evenly spread keys. It adds `weight` to each one's cell. */
static trigram_tally count_key_trigrams(tw_model *model, const tw_key_pool *pool, size_t key_step,
                                        uint16_t weight) {
    trigram_tally tally = {0};
    for (size_t set = 0; set < pool->set_count; set++) {
        const tw_keys *keys = pool->sets[set];
        for (size_t key = 0; key < keys->count; key += key_step) {
            const size_t size = TW_MIN(tw_key_length(keys, key), MAX_BYTES_OF_ONE_KEY);
            const uint8_t *end = tw_key_text(keys, key + 1);
            for (const uint8_t *at = end - size; at + 3 <= end; at++, tally.count++) {
                uint16_t *cell = &model->trigram_rarities[trigram_cell(model, at)];
                tally.agreements += *cell;
                *cell = (uint16_t)TW_MIN(*cell + weight, UINT16_MAX);
            }
        }
    }
    return tally;
}

/* A few keys say little about single bytes. So each byte is also lent some of the share of the 16
 * bytes around it, which are mostly of one kind: digits, capitals, or UTF-8's first bytes. */
static void set_chances(tw_model *model, const uint64_t counts[256]) {
    const float LENT = 48, FOR_ANY_BYTE = 0.02f;
    float total = 0, kinds[16] = {0};
    for (unsigned byte = 0; byte < 256; byte++) {
        total += (float)counts[byte];
        kinds[byte >> 4] += (float)counts[byte];
    }
    for (unsigned byte = 0; byte < 256; byte++) {
        const float lent = LENT * kinds[byte >> 4] / total / 16 + FOR_ANY_BYTE;
        model->chances[byte] = ((float)counts[byte] + lent) / (total + LENT + 256 * FOR_ANY_BYTE);
    }
}

/* Each further byte of a piece is taken to agree as often as the second and third do. */
static void set_agreement(tw_model *model, const tw_key_pool *pool, const uint64_t key_counts[256],
                          float of_trigrams) {
    float total = 0, of_bytes = 0, of_low_bits = 0, low_bit_chances[32] = {0};
    for (unsigned byte = 0; byte < 256; byte++)
        low_bit_chances[byte % 32] += model->chances[byte];
    for (unsigned byte = 0; byte < 256; byte++) {
        if (!key_counts[byte])
            continue;
        total += (float)key_counts[byte];
        of_low_bits += (float)key_counts[byte] * low_bit_chances[byte % 32];
        of_bytes += (float)key_counts[byte] * tw_model_chance(model, (uint8_t)byte, pool->folds);
    }
    of_bytes = TW_MAX(of_bytes / total, 1.0f / 256);
    model->aliasing = of_low_bits / total / of_bytes;
    const float of_next = sqrtf(TW_MAX(of_trigrams, 0) / of_bytes);
    const float factor = TW_MIN(TW_MAX(of_next, 1.3f * of_bytes), 0.7f);
    model->agreement[0] = 1;
    model->agreement[1] = of_bytes;
    for (size_t size = 2; size <= TW_MAX_WINDOW; size++)
        model->agreement[size] = TW_MAX(model->agreement[size - 1] * factor, 1e-20f);
}

/* A trigram's bits count half, since each byte is in three of them. */
static void set_rarities(tw_model *model, bool folds, size_t cell_count, size_t counted) {
    for (unsigned byte = 0; byte < 256; byte++) {
        const float chance = tw_model_chance(model, folds ? tw_lower((uint8_t)byte) : byte, folds);
        model->byte_rarities[byte] = (uint8_t)TW_MIN(TW_MAX(-quarter_bits(chance) - 1, 0), 40);
    }
    const int most = quarter_bits((float)counted + 1);
    for (uint16_t *cell = model->trigram_rarities; cell_count--; cell++) {
        const int rarity = most - quarter_bits((float)*cell + 1);
        *cell = (uint16_t)(TW_MAX(rarity, 0) / 2);
    }
}

bool tw_model_train(tw_model *model, const tw_key_pool *pool, const uint8_t *sample, size_t size) {
    uint64_t key_counts[256] = {0}, text_counts[256] = {0}, key_bytes = 0;
    for (size_t set = 0; set < pool->set_count; set++) {
        const tw_keys *keys = pool->sets[set];
        key_bytes += TW_MIN(keys->items[keys->count].offset, keys->count * MAX_BYTES_OF_ONE_KEY);
        for (unsigned byte = 0; byte < 256; byte++)
            key_counts[byte] += keys->byte_counts[byte];
    }
    const size_t key_step = key_bytes / MAX_SAMPLED_KEY_BYTES + 1;
    const unsigned wanted_bits = tw_log2_ceiling(key_bytes / key_step + size) + 2;
    const unsigned bits = TW_MIN(TW_MAX(wanted_bits, MIN_TRIGRAM_BITS), MAX_TRIGRAM_BITS);
    const size_t cell_count = (size_t)1 << bits;
    model->has_seen_text = size > 0;
    model->trigram_shift = 32 - bits;
    model->trigram_rarities = calloc(cell_count, sizeof *model->trigram_rarities);
    if (!model->trigram_rarities)
        return false;

    assert(size * TEXT_WEIGHT <= UINT16_MAX);
    for (size_t at = 0; at + 4 <= size; at++) {
        text_counts[sample[at]]++;
        model->trigram_rarities[trigram_cell(model, sample + at)] += TEXT_WEIGHT;
    }
    const trigram_tally with_text =
        size ? count_key_trigrams(model, pool, key_step, 0) : (trigram_tally){0};
    const trigram_tally with_keys = count_key_trigrams(model, pool, key_step, 1);

    /* Pairs that agree, among all pairs, less those that only share a cell. */
    const float counted = (float)with_keys.count + 1;
    const float agreeing = size
                               ? (float)with_text.agreements / (counted * (float)size * TEXT_WEIGHT)
                               : (float)with_keys.agreements / (counted * counted / 2);
    set_chances(model, size >= 4 ? text_counts : key_counts);
    set_agreement(model, pool, key_counts, agreeing - 1 / (float)cell_count);
    set_rarities(model, pool->folds, cell_count, with_keys.count + size * TEXT_WEIGHT);
    return true;
}

void tw_model_free(tw_model *model) {
    free(model->trigram_rarities);
}

/* The rarity of a byte, and of the trigram around it. The key's padding makes a short one safe. */
static inline unsigned rarity_at(const tw_model *model, tw_pooled_key key, size_t at) {
    const size_t first = TW_MIN(tw_less(at, 1), tw_less(key.length, 3));
    return model->byte_rarities[key.text[at]] +
           model->trigram_rarities[trigram_cell(model, key.text + first)];
}

unsigned tw_model_rarity(const tw_model *model, tw_pooled_key key, size_t end, size_t size) {
    unsigned rarity = 0;
    for (size_t at = tw_less(end, size); at < end; at++)
        rarity += rarity_at(model, key, at);
    return rarity;
}

/* The best of the windows that end from `first_end` to `last_end`. The result has its score above
 * its end, so that the largest is the best, and of equals the last. */
static uint64_t best_of_stretch(const tw_model *model, tw_pooled_key key, size_t size, size_t gram,
                                size_t first_end, size_t last_end) {
    unsigned sums[TW_MAX_WINDOW + STRETCH + 1]; /* of the rarities before each place */
    const size_t start = first_end - size;
    unsigned sum = sums[0] = 0;
    for (size_t at = start; at < last_end; at++)
        sums[at - start + 1] = sum += rarity_at(model, key, at);
    uint64_t best = 0;
    for (size_t at = 0; at <= last_end - first_end; at++) {
        // NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): gram <= size
        const unsigned first_gram = sums[at + gram] - sums[at];
        const unsigned last_gram = sums[at + size] - sums[at + size - gram];
        const uint64_t score = TW_MIN(first_gram, last_gram) + sums[at + size] - sums[at];
        best = TW_MAX(best, score << 32 | (first_end + at));
    }
    return best;
}

uint32_t tw_model_rarest(const tw_model *model, tw_pooled_key key, size_t size, size_t gram) {
    assert(gram <= size && size <= TW_MAX_WINDOW);
    if (key.length <= size)
        return key.length;
    /* Short of the limit, so that a builder can move the split a little. */
    const size_t lowest_end = TW_MAX(size, tw_less(key.length, TW_MAX_TAIL - TW_MAX_WINDOW));
    uint64_t best = 0;
    for (size_t last_end = key.length; last_end >= lowest_end;) {
        const size_t first_end = TW_MAX(lowest_end, tw_less(last_end, STRETCH - 1));
        const uint64_t found = best_of_stretch(model, key, size, gram, first_end, last_end);
        if (!best || found >> 32 >= (best >> 32) + CLEAR_GAIN)
            best = found;
        if (best >> 32 >= FAIR_RARITY * (size + gram))
            break;
        last_end = first_end - 1;
    }
    return (uint32_t)best;
}
