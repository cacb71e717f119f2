#include "filter/filter.h"

#include "base/memory.h"
#include "filter/rare.h"
#include "filter/shuffle.h"

#include <stdlib.h>

enum {
    CACHED_TABLE_BITS = 17,
    SMALL_ALPHABET = 48
};

static unsigned anchor_size(const tw_filter_design *design) {
    return TW_MIN(design->shortest, TW_PIECE_BYTES);
}

/* Places the window over the key's rarest byte, and returns the share of positions that pass. */
static float fill_rare_sieve(tw_rare_sieve *sieve, const tw_model *model, tw_member *member) {
    const uint8_t *key = tw_key_text(model->keys, member->key);
    size_t length = tw_key_length(model->keys, member->key), size = TW_MIN(length, TW_RARE_WINDOW);
    size_t first = tw_less(length, TW_MAX_TAIL), rarest = length - 1;
    for (size_t at = length; at-- > first;)
        rarest = model->chances[key[at]] < model->chances[key[rarest]] ? at : rarest;
    size_t window = TW_MAX(first, tw_less(rarest, size / 2));
    member->window = (uint32_t)TW_MIN(window, length - size);
    return tw_rare_fill(sieve, model, key + member->window, size);
}

static uint32_t gram_hash(const tw_gram_sieve *sieve, const uint8_t *gram) {
    uint32_t hash = 0;
    for (size_t at = 0; at < TW_MAX_GRAM_BYTES / 4; at++)
        hash += (tw_load32(gram + 4 * at) & sieve->masks[at]) * TW_GRAM_FACTORS[at];
    return hash;
}

static size_t gram_table_size(const tw_filter_design *design) {
    return (sizeof(uint32_t) << design->table_bits) + sizeof(uint32_t);
}

static bool fill_gram_sieve(tw_gram_sieve *sieve, const tw_filter_design *design,
                            const tw_keys *keys, tw_lookup_kind kind, const tw_member *members) {
    *sieve = (tw_gram_sieve){.size = design->size,
                             .stride = design->stride,
                             .index_shift = 32 - design->table_bits,
                             .words = tw_table_zeroed(gram_table_size(design))};
    if (!sieve->words)
        return false;
    for (size_t at = 0; at < TW_MAX_GRAM_BYTES / 4; at++)
        sieve->masks[at] = (uint32_t)(tw_first_bytes(tw_less(sieve->size, 4 * at)) &
                                      ~TW_EACH_BYTE(keys->caseless ? TW_CASE_BIT : 0));
    sieve->screens = design->table_bits > CACHED_TABLE_BITS && keys->class_count <= SMALL_ALPHABET;
    for (unsigned byte = 0; byte < 256; byte++)
        if (keys->byte_counts[tw_keys_spell(keys, (uint8_t)byte)])
            tw_lookup_allow(sieve->alphabet, kind, (uint8_t)byte, UINT8_MAX);
    for (size_t at = 0; at < design->key_count; at++) {
        const uint8_t *window = tw_key_text(keys, members[at].key) + members[at].window;
        for (uint32_t start = 0; start < sieve->stride; start++) {
            uint32_t hash = gram_hash(sieve, window + sieve->stride - 1 - start);
            uint32_t turns = hash * TW_GRAM_MIXER, bits = 0;
            for (unsigned bit = 0; bit < TW_GRAM_BITS; bit++)
                bits |= UINT32_C(1) << ((turns >> TW_GRAM_TURN_SHIFT(bit)) + start) % 32;
            sieve->words[hash >> sieve->index_shift] |= bits;
        }
    }
    return true;
}

static tw_member *choose_members(const tw_filter_design *design, const tw_model *model) {
    const tw_keys *keys = model->keys;
    tw_member *members = tw_table_new(design->key_count * sizeof *members);
    unsigned span = TW_MAX(design->size + design->stride - 1, anchor_size(design));
    for (uint32_t key = 0, count = 0; members && count < design->key_count; key++) {
        uint32_t length = tw_key_length(keys, key);
        if (length < design->shortest || length > design->longest || !tw_key_is_first(keys, key))
            continue;
        members[count++] =
            (tw_member){key, tw_model_window(model, key, TW_MIN(span, length),
                                             TW_MIN(design->size, length), design->stride)};
    }
    return members;
}

static float fill_byte_sieve(tw_sieve *sieve, const tw_filter_design *design, const tw_model *model,
                             const tw_tier *tier, tw_member *members, bool thorough) {
    if (design->kind == TW_SIEVE_RARE_BYTES)
        return fill_rare_sieve(&sieve->rare, model, members);
    sieve->shuffle.width = design->size;
    return tw_shuffle_fill(&sieve->shuffle, tier->lookup_kind, model, members, design->key_count,
                           thorough);
}

/* The share of the model's sample that passes, besides the filter's own windows in it. */
static float share_of_sample(const tw_sieve *sieve, const tw_filter_design *design,
                             const tw_model *model, const tw_tier *tier) {
    uint32_t marks[TW_SAMPLE_BYTES + TW_KERNEL_SLACK], positions[TW_SAMPLE_BYTES + TW_KERNEL_SLACK];
    size_t passed = tier->sift[sieve->kind](sieve, model->sample, model->sample_size,
                                            model->sample_size, marks, positions);
    const tw_keys *keys = model->keys;
    for (size_t key = 0; key < model->sample_end; key += model->sample_spacing)
        passed = tw_less(passed, tw_key_length(keys, key) <= design->longest);
    return (float)passed / ((float)model->sample_size + TW_SAMPLE_BYTES / 16.0f);
}

/* Filling a sieve takes bytes to be independent. The sample shows how far they are not, which in
 * UTF-8 is very far. */
float tw_filter_try(const tw_filter_design *design, const tw_model *model, const tw_tier *tier) {
    tw_sieve sieve = {.kind = design->kind};
    tw_member *members = choose_members(design, model);
    float share = members ? fill_byte_sieve(&sieve, design, model, tier, members, false) : -1;
    free(members);
    return share < 0 ? share : share + share_of_sample(&sieve, design, model, tier) / 4;
}

bool tw_filter_build(tw_filter *filter, const tw_filter_design *design, const tw_model *model,
                     const tw_tier *tier) {
    *filter = (tw_filter){.design = *design, .sieve.kind = design->kind};
    tw_member *members = choose_members(design, model);
    if (!members)
        return false;
    bool built =
        design->kind == TW_SIEVE_GRAMS
            ? fill_gram_sieve(&filter->sieve.grams, design, model->keys, tier->lookup_kind, members)
            : fill_byte_sieve(&filter->sieve, design, model, tier, members, true) >= 0;
    built = built && tw_anchors_build(&filter->anchors, model->keys, members, design->key_count,
                                      anchor_size(design));
    free(members);
    return built;
}

void tw_filter_free(tw_filter *filter) {
    if (filter->sieve.kind == TW_SIEVE_GRAMS)
        free(filter->sieve.grams.words);
    tw_anchors_free(&filter->anchors);
}

size_t tw_filter_bytes(const tw_filter *filter) {
    bool has_table = filter->sieve.kind == TW_SIEVE_GRAMS;
    return filter->anchors.bytes +
           (has_table ? tw_table_bytes(gram_table_size(&filter->design)) : 0);
}
