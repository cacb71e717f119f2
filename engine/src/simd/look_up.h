/* The verifier's first pass, which sees every candidate. Whether one survives is a coin toss to the
 * branch predictor, so each is written down, and only the count depends on the answer. */

TW_INLINE size_t look_up_with(bool wide, const tw_shape *shapes, const tw_slot *slots,
                              const uint8_t *text, size_t base, const uint32_t *candidates,
                              size_t count, tw_suspect *restrict suspects) {
    size_t kept = 0;
    for (size_t at = 0; at < count; at++) {
        const tw_shape *shape = &shapes[candidates[at] % TW_MAX_SHAPES];
        const size_t position = base + (candidates[at] >> TW_TAG_BITS);
        const uint64_t hash = tw_shape_hash(shape, wide, text, position);
        const uint32_t slot = tw_slot_of(shape, hash);
        const uint32_t bloom = slots[slot].bloom;
        suspects[kept] = (tw_suspect){(uint32_t)position, slot};
        kept += bloom >> (hash & 31) & bloom >> (hash >> 5 & 31) & 1;
    }
    return kept;
}

static size_t look_up(const tw_slots *table, unsigned shape, const uint8_t *text, size_t base,
                      const uint32_t *candidates, size_t count, tw_suspect *suspects) {
    const tw_shape *shapes = table->shapes + shape;
    if (table->wide)
        return look_up_with(true, shapes, table->slots, text, base, candidates, count, suspects);
    return look_up_with(false, shapes, table->slots, text, base, candidates, count, suspects);
}
