/* Whether a position is a match is a coin toss to the branch predictor, and each answer waits for a
 * cache miss. So the work runs in passes over small arrays, each of which keeps its survivors
 * without a branch: positions, then slots, then entries, then hits. */
#include "filter/confirm.h"

enum {
    SLICE = 256,
    ROOM = 1024,
    USUAL_ENTRIES = 4 /* written for each slot, whether it has them or not */
};

typedef struct suspect {
    uint32_t position;
    uint32_t index; /* of a slot, and later of an entry */
} suspect;

typedef struct piece {
    uint64_t low, high;
} piece;

typedef struct inquiry {
    const tw_anchors *anchors;
    const tw_keys *keys;
    const tw_block *block;
    size_t base;
    tw_findings *findings;
    size_t first_hit; /* earlier ones are another filter's */
} inquiry;

/* Zeros stand in for bytes past the end, and for a piece that begins before the text. */
static __attribute__((noinline)) piece piece_at_edge(const uint8_t *text, size_t size, size_t at) {
    uint8_t padded[2 * TW_PIECE_BYTES] = {0};
    if (at >= size)
        return (piece){0, 0};
    if (size >= TW_PIECE_BYTES) {
        memcpy(padded, text + size - TW_PIECE_BYTES, TW_PIECE_BYTES);
        at -= size - TW_PIECE_BYTES;
    } else {
        memcpy(padded, text, size);
    }
    return (piece){tw_load64(padded + at), tw_load64(padded + at + 8)};
}

TW_INLINE piece piece_at(const uint8_t *text, size_t size, size_t at) {
    if (TW_UNLIKELY(at >= tw_less(size, TW_PIECE_BYTES - 1)))
        return piece_at_edge(text, size, at);
    return (piece){tw_load64(text + at), tw_load64(text + at + 8)};
}

static size_t find_slots(const inquiry *job, const uint32_t *positions, size_t count,
                         suspect *restrict slots) {
    const tw_anchors *anchors = job->anchors;
    const uint8_t *text = job->block->text;
    const size_t size = job->block->size, base = job->base;
    size_t kept = 0;
    for (size_t at = 0; at < count; at++) {
        piece anchor = piece_at(text, size, base + positions[at]);
        uint64_t hash = tw_anchor_hash(anchors, anchor.low, anchor.high);
        size_t slot = hash >> anchors->slot_shift;
        slots[kept] = (suspect){positions[at], (uint32_t)slot};
        kept += (tw_anchor_bits(hash) & ~anchors->slots[slot].bits) == 0;
    }
    return kept;
}

static size_t compare_pieces(const inquiry *job, suspect *restrict entries, size_t count) {
    const tw_anchors *anchors = job->anchors;
    const uint8_t *text = job->block->text;
    const size_t size = job->block->size, base = job->base;
    size_t kept = 0;
    for (size_t at = 0; at < count; at++) {
        suspect next = entries[at];
        const tw_anchor_entry *entry = &anchors->entries[next.index];
        const uint64_t *masks = anchors->masks[entry->size];
        piece found = piece_at(text, size, base + next.position - entry->lead);
        entries[kept] = next;
        kept += (((found.low ^ entry->piece[0]) & masks[0]) |
                 ((found.high ^ entry->piece[1]) & masks[1])) == 0;
    }
    return kept;
}

/* How far the text agrees with the key, in whole words unless it is all the way. */
static size_t agreement(const uint8_t *text, const uint8_t *key, size_t length, bool caseless) {
    if (length < 8) {
        for (size_t at = 0; at < length; at++)
            if ((caseless ? tw_lower(text[at]) : text[at]) != key[at])
                return 0;
        return length;
    }
    for (size_t next = 0; next < length; next += 8) {
        size_t at = TW_MIN(next, length - 8);
        uint64_t word = tw_load64(text + at);
        if ((caseless ? tw_lower_word(word) : word) != tw_load64(key + at))
            return at;
    }
    return length;
}

static bool key_ends_at(const inquiry *job, const tw_anchor_entry *entry, size_t end) {
    if (entry->proves)
        return end >= entry->size;
    size_t length = tw_key_length(job->keys, entry->key);
    if (end < length)
        return false;
    size_t agreed = agreement(job->block->text + end - length, tw_key_text(job->keys, entry->key),
                              length, job->keys->caseless);
    job->findings->credit -= TW_COST_ENTRY + (int64_t)agreed * TW_COST_COMPARED_BYTE;
    return agreed == length;
}

static bool add_hits(const inquiry *job, suspect *entries, size_t count) {
    tw_findings *findings = job->findings;
    const tw_block *block = job->block;
    findings->credit -= (int64_t)count * TW_COST_ENTRY;
    count = compare_pieces(job, entries, count);
    if (count > TW_BLOCK_BYTES - findings->count)
        return false;
    for (size_t next = 0; next < count && findings->credit >= 0; next++) {
        const tw_anchor_entry *entry = &job->anchors->entries[entries[next].index];
        size_t end = job->base + entries[next].position + entry->tail;
        if (end <= block->from || end > block->to || !key_ends_at(job, entry, end))
            continue;
        __builtin_prefetch(&job->keys->items[entry->key]);
        tw_hit hit = {(uint32_t)(end - block->from), entry->key};
        size_t at = findings->count++;
        for (; at > job->first_hit && findings->hits[at - 1].end > hit.end; at--)
            findings->hits[at] = findings->hits[at - 1];
        findings->hits[at] = hit;
        findings->credit -= TW_COST_HIT + (int64_t)(findings->count - 1 - at) * TW_COST_REORDER;
    }
    return findings->credit >= 0;
}

static bool search_slots(const inquiry *job, const suspect *slots, size_t slot_count) {
    suspect entries[ROOM + USUAL_ENTRIES];
    size_t count = 0;
    for (size_t at = 0; at < slot_count; at++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.*): it cannot count without branches
        const tw_anchor_slot *slot = &job->anchors->slots[slots[at].index];
        __builtin_prefetch(&job->anchors->entries[slot->first]);
        for (uint32_t next = slot[0].first, end = slot[1].first; next < end;
             next += USUAL_ENTRIES) {
#pragma GCC unroll 4
            for (uint32_t more = 0; more < USUAL_ENTRIES; more++)
                entries[count + more] = (suspect){slots[at].position, next + more};
            count += TW_MIN(end - next, USUAL_ENTRIES);
            if (TW_UNLIKELY(count >= ROOM)) {
                if (!add_hits(job, entries, count))
                    return false;
                count = 0;
            }
        }
    }
    return add_hits(job, entries, count);
}

bool tw_confirm(const tw_anchors *anchors, const tw_keys *keys, const tw_block *block, size_t base,
                const uint32_t *positions, size_t count, tw_findings *findings) {
    const inquiry job = {anchors, keys, block, base, findings, findings->count};
    findings->credit -= (int64_t)count * TW_COST_POSITION;
    for (size_t at = 0; at < count && findings->credit >= 0; at += SLICE) {
        suspect slots[SLICE];
        size_t slot_count = find_slots(&job, positions + at, TW_MIN(count - at, SLICE), slots);
        if (slot_count && !search_slots(&job, slots, slot_count))
            return false;
    }
    return findings->credit >= 0;
}
