#include "prefilter/verifier.h"

#include "base/memory.h"
#include "prefilter/compare.h"
#include "prefilter/crowd.h"

#include <assert.h>
#include <stdlib.h>

enum {
    MIN_SLOT_BITS = 6,
    /* Up to this many keys, a shape gets two to four slots for each, which still fit a cache. */
    ROOMY_KEYS = 2048,
    KEYS_TO_A_GATE_WORD = 2, /* at most; under 2% of false candidates then pass */
    PREFETCH_AHEAD = 16
};

static void lay_out_shapes(tw_verifier *verifier, const tw_split_keys *splits,
                           tw_shape_sizes sizes) {
    size_t counts[TW_MAX_SHAPES] = {0};
    for (size_t at = 0; at < splits->count; at++)
        counts[splits->items[at].shape]++;
    const uint8_t kept_bits = splits->pool->folds ? (uint8_t)~TW_CASE_BIT : 0xff;
    tw_slots *table = &verifier->table;
    table->shape_count = sizes.count;
    size_t left = splits->count; /* of this shape or a longer one */
    for (unsigned at = 0; at < sizes.count; at++) {
        const unsigned wanted = tw_log2_ceiling(counts[at]) + (counts[at] <= ROOMY_KEYS);
        const unsigned bits = TW_MAX(wanted, MIN_SLOT_BITS);
        tw_shape *shape = &table->shapes[at];
        shape->size = (uint8_t)sizes.sizes[at];
        shape->first_slot = (uint32_t)verifier->slot_count;
        shape->slot_shift = (uint8_t)(64 - bits - TW_BLOOM_HASH_BITS);
        const tw_sixteen mask = tw_last_bytes(shape->size) & kept_bits;
        memcpy(shape->masks, &mask, sizeof mask);
        verifier->slot_count += (size_t)1 << bits;
        if (!sizes.are_tagged && at + 1 < sizes.count) {
            const unsigned gate_bits =
                TW_MAX(tw_log2_ceiling(left / KEYS_TO_A_GATE_WORD), MIN_SLOT_BITS);
            shape->gate_shift = (uint8_t)(64 - gate_bits - TW_BLOOM_HASH_BITS);
            verifier->gate_words += (size_t)1 << gate_bits;
        }
        left -= counts[at];
    }
}

/* A long key's piece reaches past its split if it can, since the shape has seen what is before. */
static tw_entry entry_for(tw_split_key split, tw_pooled_key key) {
    const size_t tail = key.length - split.head;
    assert(split.head && split.head <= key.length && tail <= TW_MAX_TAIL);
    const size_t wanted_lead = TW_MAX(TW_PIECE_BYTES / 2, tw_less(TW_PIECE_BYTES, split.head));
    const size_t lead = key.length <= TW_PIECE_BYTES ? tail : TW_MIN(tail, wanted_lead);
    tw_entry entry = {.key = split.key,
                      .tail = (uint16_t)tail,
                      .lead = (uint8_t)lead,
                      .size = TW_MIN(key.length, TW_PIECE_BYTES) & 31,
                      .is_whole = key.length <= TW_PIECE_BYTES,
                      .caseless = key.caseless};
    return entry;
}

/* The 16 bytes before a place in a key. Other keys lie before it, and the masks hide them. */
static tw_sixteen key_bytes_before(const tw_key_pool *pool, uint32_t key, size_t place) {
    const tw_keys *keys = pool->sets[key >> TW_KEY_SET_SHIFT];
    return tw_sixteen_before(keys->bytes, keys->items[tw_key_in_set(key)].offset + place);
}

static void note_run(tw_verifier *verifier, tw_pooled_key key, size_t head) {
    const uint8_t byte = key.text[head - 1];
    for (size_t at = tw_less(head, TW_RUN_DEPTH); at < head; at++)
        if (key.text[at] != byte)
            return;
    tw_byte_set_add(&verifier->run_bytes, byte);
    if (key.caseless && tw_is_lower(byte))
        tw_byte_set_add(&verifier->run_bytes, byte ^ TW_CASE_BIT);
}

/* Counts each slot's entries in its `first`, and notes each split's slot. */
static void hash_splits(tw_verifier *verifier, const tw_split_keys *splits,
                        uint32_t *slot_numbers) {
    for (size_t at = 0; at < splits->count; at++) {
        const tw_split_key split = splits->items[at];
        const tw_shape *shape = &verifier->table.shapes[split.shape];
        assert(split.head >= shape->size);
        const tw_sixteen bytes = key_bytes_before(splits->pool, split.key, split.head);
        const uint8_t *head = (const uint8_t *)&bytes;
        for (const tw_shape *gated = verifier->table.shapes; gated <= shape && gated->gate;
             gated++) {
            const uint64_t hash =
                tw_shape_hash(gated, true, head, sizeof bytes) >> gated->gate_shift;
            gated->gate[hash >> TW_BLOOM_HASH_BITS] |= tw_bloom_bits(hash);
        }
        const uint64_t hash = tw_shape_hash(shape, true, head, sizeof bytes) >> shape->slot_shift;
        slot_numbers[at] = tw_slot_of(shape, hash);
        tw_slot *slot = &verifier->table.slots[slot_numbers[at]];
        note_run(verifier, tw_key_at(splits, at), split.head);
        slot->first++;
        slot->bloom |= tw_bloom_bits(hash);
    }
}

/* A counting sort: each `first` is moved to its slot's end, and comes back as the slot fills. */
static bool place_entries(tw_verifier *verifier, const tw_split_keys *splits,
                          const uint32_t *slot_numbers) {
    tw_slot *slots = verifier->table.slots;
    uint32_t end = 0, most = 0;
    for (size_t slot = 0; slot <= verifier->slot_count; slot++) {
        most = TW_MAX(most, slots[slot].first);
        slots[slot].first = end += slots[slot].first;
    }
    for (size_t at = 0; at < splits->count; at++) {
        __builtin_prefetch(&slots[slot_numbers[TW_MIN(at + PREFETCH_AHEAD, splits->count - 1)]]);
        const tw_split_key split = splits->items[at];
        tw_entry *entry = &verifier->entries[--slots[slot_numbers[at]].first];
        const tw_entry made = *entry = entry_for(split, tw_key_at(splits, at));
        const tw_sixteen piece = key_bytes_before(splits->pool, split.key, split.head + made.lead);
        memcpy(entry->piece, &piece, sizeof piece);
        verifier->shortest_head = TW_MIN(verifier->shortest_head, split.head);
        verifier->shortest_tail = TW_MIN(verifier->shortest_tail, made.tail);
        verifier->longest_tail = TW_MAX(verifier->longest_tail, made.tail);
    }
    return most <= TW_CROWD || tw_crowds_sort(verifier, most);
}

/* The gates lie behind the slots, in one allocation. */
static size_t table_bytes(const tw_verifier *verifier) {
    return (verifier->slot_count + 1) * sizeof(tw_slot) + verifier->gate_words * sizeof(uint32_t);
}

static void place_gates(tw_slots *table, size_t slot_count) {
    uint32_t *next = (uint32_t *)(table->slots + slot_count + 1);
    for (unsigned at = 0; at < table->shape_count && table->shapes[at].gate_shift; at++) {
        table->shapes[at].gate = next;
        next += (size_t)1 << (64 - TW_BLOOM_HASH_BITS - table->shapes[at].gate_shift);
    }
}

bool tw_verifier_build(tw_verifier *verifier, const tw_split_keys *splits, tw_shape_sizes shapes) {
    *verifier = (tw_verifier){.pool = splits->pool,
                              .entry_count = splits->count,
                              .shortest_head = UINT32_MAX,
                              .shortest_tail = UINT32_MAX};
    lay_out_shapes(verifier, splits, shapes);
    verifier->table.slots = tw_table_zeroed(table_bytes(verifier));
    verifier->entries = tw_table_new(splits->count * sizeof(tw_entry));
    uint32_t *slot_numbers = malloc(splits->count * sizeof *slot_numbers);
    bool built = verifier->table.slots && verifier->entries && slot_numbers;
    if (built) {
        place_gates(&verifier->table, verifier->slot_count);
        hash_splits(verifier, splits, slot_numbers);
        built = place_entries(verifier, splits, slot_numbers);
    }
    free(slot_numbers);
    return built;
}

void tw_verifier_free(tw_verifier *verifier) {
    free(verifier->table.slots);
    free(verifier->entries);
    free(verifier->shorter);
}

size_t tw_verifier_bytes(const tw_verifier *verifier) {
    return tw_table_bytes(table_bytes(verifier)) +
           tw_table_bytes(verifier->entry_count * sizeof(tw_entry)) +
           (verifier->shorter ? verifier->entry_count * sizeof *verifier->shorter : 0);
}
