/* Plainly, each candidate is hashed, and each key in its slot is compared with the text.
 *
 * But every one of those tests is a coin toss to the branch predictor, and each waits for a cache
 * miss. So the work runs in passes over small arrays. Each pass keeps its survivors without a
 * branch, which also lets its misses overlap: candidates, then slots, then entries, then hits. */
#include "prefilter/verify.h"

#include "prefilter/compare.h"
#include "prefilter/crowd.h"

enum {
    SLICE = 256,       /* candidates that go through the passes together */
    ENTRY_ROOM = 512,  /* entries that do */
    USUAL_ENTRIES = 2, /* written for each slot, whether it has them or not */
};

/* Keeps the entries whose key would end in the block, and whose piece is in the text. */
static size_t compare_pieces(const tw_verifier *verifier, const tw_block block, size_t base,
                             tw_suspect *restrict suspects, size_t count) {
    const tw_entry *entries = verifier->entries;
    size_t kept = 0;
    for (size_t at = 0; at < count; at++) {
        const tw_suspect suspect = suspects[at];
        const tw_entry *entry = &entries[suspect.index];
        const size_t end = base + suspect.position + entry->tail;
        const bool ends_inside = end - block.from - 1 < block.to - block.from;
        const size_t piece_end = TW_MIN(base + suspect.position + entry->lead, block.to);
        const tw_sixteen piece = tw_sixteen_at(entry->piece);
        const tw_sixteen ignored =
            tw_case_bits(piece) & tw_last_bytes(entry->caseless * TW_PIECE_BYTES);
        const tw_sixteen unlike = (tw_sixteen_before(block.text, piece_end) | ignored) ^ piece;
        suspects[kept] = suspect;
        kept += ends_inside & tw_sixteen_is_zero(unlike & tw_last_bytes(entry->size));
    }
    return kept;
}

static bool neighbours_allow(const tw_neighbours *neighbours, const tw_block *block, size_t start,
                             size_t end) {
    const bool bad_before = start > 0 && neighbours->never_before[block->text[start - 1]];
    const bool bad_after = end < block->size && neighbours->never_after[block->text[end]];
    return !(bad_before | bad_after);
}

static __attribute__((noinline)) bool long_key_ends_at(const tw_key_pool *pool, uint32_t number,
                                                       size_t end, tw_hunt *hunt) {
    const tw_pooled_key key = tw_pool_key(pool, number);
    if (end < key.length)
        return false;
    const size_t shared =
        tw_shared_suffix(hunt->block->text + end, key.text + key.length, key.length, key.caseless);
    hunt->budget -= hunt->costs->entry + (int64_t)shared * hunt->costs->compared_byte;
    return shared == key.length;
}

static bool add_hits(const tw_verifier *verifier, tw_hunt *hunt, tw_suspect *suspects,
                     size_t count) {
    const tw_block *block = hunt->block;
    const tw_neighbours *neighbours = verifier->pool->neighbours;
    hunt->budget -= (int64_t)count * hunt->costs->entry;
    count = compare_pieces(verifier, *block, hunt->base, suspects, count);
    hunt->budget -= (int64_t)count * hunt->costs->hit;
    if (count > TW_BLOCK_BYTES - hunt->hit_count)
        return false;
    tw_hit *hit = hunt->workspace->hits + hunt->hit_count;
    for (size_t at = 0; at < count; at++) {
        const tw_entry *entry = &verifier->entries[suspects[at].index];
        const size_t end = hunt->base + suspects[at].position + entry->tail;
        size_t length = entry->size;
        if (!entry->is_whole) {
            if (hunt->budget < 0)
                return false;
            if (!long_key_ends_at(verifier->pool, entry->key, end, hunt))
                continue;
            length = tw_pool_key(verifier->pool, entry->key).length;
        }
        if (TW_UNLIKELY(end < length)) /* its zeros agreed with those before the text */
            continue;
        *hit = (tw_hit){(uint32_t)(end - block->from), entry->key};
        hit += !neighbours || neighbours_allow(neighbours, block, end - length, end);
    }
    hunt->hit_count = (size_t)(hit - hunt->workspace->hits);
    return hunt->budget >= 0;
}

static __attribute__((noinline)) bool search_crowd(const tw_verifier *verifier, tw_hunt *hunt,
                                                   tw_suspect suspect) {
    tw_crowd_work work = {0};
    uint32_t entry = tw_crowd_search(verifier, &verifier->table.slots[suspect.index],
                                     hunt->block->text, hunt->base + suspect.position, &work);
    hunt->budget -= (int64_t)work.entries * hunt->costs->entry;
    hunt->budget -= (int64_t)work.bytes * hunt->costs->compared_byte;
    for (; entry != TW_NO_ENTRY; entry = verifier->shorter[entry])
        if (!add_hits(verifier, hunt, &(tw_suspect){suspect.position, entry}, 1))
            return false;
    return hunt->budget >= 0;
}

static bool search_slots(const tw_verifier *verifier, tw_hunt *hunt, const tw_suspect *slots,
                         size_t slot_count) {
    tw_suspect entries[ENTRY_ROOM + TW_CROWD + USUAL_ENTRIES];
    size_t count = 0;
    for (size_t at = 0; at < slot_count; at++) {
        const tw_slot *slot = &verifier->table.slots[slots[at].index];
        const uint32_t first = slot[0].first, size = slot[1].first - first;
        if (TW_UNLIKELY(size > TW_CROWD)) {
            if (!search_crowd(verifier, hunt, slots[at]))
                return false;
            continue;
        }
        __builtin_prefetch(&verifier->entries[first]);
        uint32_t written = 0;
        do {
#pragma GCC unroll 2
            for (uint32_t more = 0; more < USUAL_ENTRIES; more++, written++)
                entries[count + written] = (tw_suspect){slots[at].position, first + written};
        } while (written < size);
        count += size;
        if (TW_UNLIKELY(count >= ENTRY_ROOM)) {
            if (!add_hits(verifier, hunt, entries, count))
                return false;
            count = 0;
        }
    }
    return add_hits(verifier, hunt, entries, count);
}

static bool search_shape(const tw_verifier *verifier, tw_hunt *hunt, unsigned shape,
                         tw_candidates all) {
    hunt->budget -= (int64_t)all.count * hunt->costs->look_up;
    for (size_t at = 0; at < all.count; at += SLICE) {
        const tw_candidates slice = {all.text, all.base, all.items + at,
                                     TW_MIN(all.count - at, SLICE)};
        tw_suspect slots[SLICE];
        const size_t kept = hunt->tier->look_up(&verifier->table, shape, &slice, slots);
        if (kept && !search_slots(verifier, hunt, slots, kept))
            return false;
    }
    return hunt->budget >= 0;
}

/* One key needs no table. */
static bool search_only_entry(const tw_verifier *verifier, tw_hunt *hunt, tw_candidates all) {
    for (size_t first = 0; first < all.count; first += SLICE) {
        tw_suspect entries[SLICE];
        const size_t count = TW_MIN(all.count - first, SLICE);
        for (size_t at = 0; at < count; at++)
            entries[at] = (tw_suspect){all.items[first + at] >> TW_TAG_BITS, 0};
        if (!add_hits(verifier, hunt, entries, count))
            return false;
    }
    return true;
}

bool tw_verify(const tw_verifier *verifier, tw_hunt *hunt, size_t base, size_t count, bool tagged) {
    const tw_costs *costs = hunt->costs;
    hunt->base = base;
    *hunt->candidates += count;
    hunt->budget -= costs->verifier_call + (int64_t)count * costs->candidate;
    if (hunt->budget < (int64_t)count * costs->gate || count >= TW_TOO_MANY_CANDIDATES)
        return false;
    tw_candidates left = {hunt->block->text, base, hunt->workspace->room.candidates, count};
    if (verifier->entry_count == 1 && !tagged)
        return search_only_entry(verifier, hunt, left);
    if (tagged)
        return search_shape(verifier, hunt, TW_BY_TAG, left);
    for (unsigned shape = 0; shape < verifier->table.shape_count; shape++) {
        if (verifier->table.shapes[shape].gate) {
            hunt->budget -= (int64_t)left.count * costs->gate;
            left.count = hunt->tier->pass_gate(&verifier->table.shapes[shape], &left);
        }
        if (!left.count)
            break;
        if (!search_shape(verifier, hunt, shape, left))
            return false;
    }
    return true;
}
