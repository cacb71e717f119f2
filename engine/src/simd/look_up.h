/* The verifier's first passes, which see every candidate. Whether one survives is a coin toss to
 * the branch predictor, so each is written down, and only the count depends on the answer. */

TW_INLINE bool bloom_has(uint32_t word, uint64_t hash) {
    return word >> (hash & 31) & word >> (hash >> 5 & 31) & 1;
}

/* A shape that all candidates share is copied, so that it stays in registers. */
TW_INLINE size_t look_up_with(bool tagged, bool wide, const tw_shape *shapes, const tw_slot *slots,
                              tw_candidates from, tw_suspect *restrict suspects) {
    const tw_shape shared = *shapes;
    size_t kept = 0;
    for (size_t at = 0; at < from.count; at++) {
        const tw_shape *shape = tagged ? &shapes[from.items[at] % TW_MAX_SHAPES] : &shared;
        const size_t position = from.base + (from.items[at] >> TW_TAG_BITS);
        const uint64_t hash = tw_shape_hash(shape, wide, from.text, position) >> shape->slot_shift;
        const uint32_t slot = tw_slot_of(shape, hash);
        suspects[kept] = (tw_suspect){from.items[at] >> TW_TAG_BITS, slot};
        kept += bloom_has(slots[slot].bloom, hash);
    }
    return kept;
}

static size_t look_up(const tw_slots *table, unsigned shape, const tw_candidates *from,
                      tw_suspect *suspects) {
    if (shape == TW_BY_TAG)
        return look_up_with(true, false, table->shapes, table->slots, *from, suspects);
    if (table->shapes[shape].size > 8)
        return look_up_with(false, true, table->shapes + shape, table->slots, *from, suspects);
    return look_up_with(false, false, table->shapes + shape, table->slots, *from, suspects);
}

TW_INLINE size_t pass_gate_with(bool wide, const tw_shape shape, tw_candidates from) {
    size_t kept = 0;
    for (size_t at = 0; at < from.count; at++) {
        const uint32_t candidate = from.items[at];
        const size_t position = from.base + (candidate >> TW_TAG_BITS);
        const uint64_t hash = tw_shape_hash(&shape, wide, from.text, position) >> shape.gate_shift;
        from.items[kept] = candidate;
        kept += bloom_has(shape.gate[hash >> TW_BLOOM_HASH_BITS], hash);
    }
    return kept;
}

static size_t pass_gate(const tw_shape *shape, const tw_candidates *from) {
    return shape->size > 8 ? pass_gate_with(true, *shape, *from)
                           : pass_gate_with(false, *shape, *from);
}
