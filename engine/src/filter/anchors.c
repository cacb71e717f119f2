#include "filter/anchors.h"

#include "base/memory.h"

#include <stdlib.h>

enum {
    MIN_SLOT_BITS = 6,
    ROOMY_SLOTS = 1 << 15, /* up to here a table has two slots for each key, not one */
    PREFETCH_AHEAD = 16
};

static tw_anchor_entry make_entry(const tw_keys *keys, tw_member member, unsigned anchor_size) {
    uint32_t length = tw_key_length(keys, member.key);
    uint32_t size = TW_MIN(length, TW_PIECE_BYTES);
    /* Keys in one slot mostly share the anchor, so the piece takes in both its sides. */
    uint32_t start = (uint32_t)tw_less(member.window, (TW_PIECE_BYTES - anchor_size) / 2);
    start = TW_MIN(start, length - size);
    const uint8_t *piece = tw_key_text(keys, member.key) + start;
    return (tw_anchor_entry){.piece = {tw_load64(piece), tw_load64(piece + 8)},
                             .key = member.key,
                             .lead = (uint8_t)(member.window - start),
                             .size = (uint8_t)size,
                             .tail = (uint8_t)(length - member.window),
                             .proves = size == length && !keys->caseless};
}

static void count_slots(tw_anchors *anchors, const uint64_t *hashes, size_t count,
                        size_t slot_count) {
    tw_anchor_slot *slots = anchors->slots;
    for (size_t at = 0; at < count; at++) {
        __builtin_prefetch(
            &slots[hashes[TW_MIN(at + PREFETCH_AHEAD, count - 1)] >> anchors->slot_shift]);
        slots[hashes[at] >> anchors->slot_shift].first++;
        slots[hashes[at] >> anchors->slot_shift].bits |= tw_anchor_bits(hashes[at]);
    }
    for (size_t slot = 1; slot <= slot_count; slot++)
        slots[slot].first += slots[slot - 1].first;
}

/* Turns each hash into the index of its entry, and each slot's end into its beginning. */
static void assign_entries(tw_anchors *anchors, uint64_t *hashes, size_t count) {
    tw_anchor_slot *slots = anchors->slots;
    for (size_t at = 0; at < count; at++) {
        __builtin_prefetch(
            &slots[hashes[TW_MIN(at + PREFETCH_AHEAD, count - 1)] >> anchors->slot_shift]);
        hashes[at] = --slots[hashes[at] >> anchors->slot_shift].first;
    }
}

bool tw_anchors_build(tw_anchors *anchors, const tw_keys *keys, const tw_member *members,
                      size_t count, unsigned size) {
    unsigned slot_bits = tw_log2_ceiling(TW_MAX(count, TW_MIN(2 * count, ROOMY_SLOTS)));
    slot_bits = TW_MAX(slot_bits, MIN_SLOT_BITS);
    size_t slot_count = (size_t)1 << slot_bits;
    size_t slot_bytes = (slot_count + 1) * sizeof *anchors->slots;
    size_t entry_bytes = count * sizeof *anchors->entries;
    *anchors = (tw_anchors){.size = size,
                            .slot_shift = 64 - slot_bits,
                            .shortest_tail = TW_MAX_TAIL,
                            .slots = tw_table_zeroed(slot_bytes),
                            .entries = tw_table_new(entry_bytes),
                            .bytes = tw_table_bytes(slot_bytes) + tw_table_bytes(entry_bytes)};
    uint64_t *hashes = tw_table_new(count * sizeof *hashes);
    if (!anchors->slots || !anchors->entries || !hashes) {
        free(hashes);
        return false;
    }
    uint64_t compared = ~TW_EACH_BYTE(keys->caseless ? TW_CASE_BIT : 0);
    for (size_t bytes = 0; bytes <= TW_PIECE_BYTES; bytes++) {
        anchors->masks[bytes][0] = compared & tw_first_bytes(bytes);
        anchors->masks[bytes][1] = compared & tw_first_bytes(tw_less(bytes, 8));
    }
    for (size_t at = 0; at < count; at++) {
        const uint8_t *anchor = tw_key_text(keys, members[at].key) + members[at].window;
        hashes[at] = tw_anchor_hash(anchors, tw_load64(anchor), tw_load64(anchor + 8));
    }
    count_slots(anchors, hashes, count, slot_count);
    assign_entries(anchors, hashes, count);
    for (size_t at = 0; at < count; at++) {
        __builtin_prefetch(&anchors->entries[hashes[TW_MIN(at + PREFETCH_AHEAD, count - 1)]]);
        tw_anchor_entry entry = make_entry(keys, members[at], size);
        anchors->entries[hashes[at]] = entry;
        anchors->shortest_tail = TW_MIN(anchors->shortest_tail, entry.tail);
        anchors->longest_tail = TW_MAX(anchors->longest_tail, entry.tail);
    }
    free(hashes);
    return true;
}

void tw_anchors_free(tw_anchors *anchors) {
    free(anchors->slots);
    free(anchors->entries);
}
