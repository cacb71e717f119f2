#include "filter/gate.h"

#include "filter/rare.h"

enum {
    /* A gate pays if it shuts out one block in three. */
    SHUT_MERIT = 2,
    MOST_MERIT = 16,
    LEAST_MERIT = -2,
    REST_BYTES = 8 << 20,
    /* With more look-alikes than one in so many bytes, the filters are the cheaper way to tell. */
    BYTES_PER_LOOKALIKE = 128
};

/* The keys are sorted, so the first and the last differ soonest. */
static size_t shared_prefix(const tw_keys *keys, size_t most) {
    const uint8_t *first = tw_key_text(keys, 0), *last = tw_key_text(keys, keys->count - 1);
    size_t size = 0;
    while (size < most && first[size] == last[size])
        size++;
    return size;
}

static size_t shared_suffix(const tw_keys *keys, size_t most) {
    const uint8_t *first_end = tw_key_text(keys, 1);
    for (size_t key = 1; most && key < keys->count; key++) {
        const uint8_t *end = tw_key_text(keys, key + 1);
        size_t size = 0;
        while (size < most && *(end - size - 1) == *(first_end - size - 1))
            size++;
        most = size;
    }
    return most;
}

size_t tw_gates_build(tw_gate *gates, const tw_model *model) {
    const tw_keys *keys = model->keys;
    const size_t most = TW_MIN(keys->shortest, TW_RARE_WINDOW);
    size_t suffix = shared_suffix(keys, most), prefix = shared_prefix(keys, most), count = 0;
    if (suffix)
        gates[count++] = (tw_gate){.affix = tw_key_text(keys, 1) - suffix,
                                   .size = suffix,
                                   .shortest_tail = (uint32_t)suffix,
                                   .longest_tail = (uint32_t)suffix};
    if (prefix && keys->longest <= TW_MAX_TAIL)
        gates[count++] = (tw_gate){.affix = tw_key_text(keys, 0),
                                   .size = prefix,
                                   .shortest_tail = keys->shortest,
                                   .longest_tail = keys->longest};
    for (tw_gate *gate = gates; gate < gates + count; gate++) {
        gate->sieve.kind = TW_SIEVE_RARE_BYTES;
        tw_rare_fill(&gate->sieve.rare, model, gate->affix, gate->size);
    }
    return count;
}

static bool affix_is_at(const tw_gate *gate, const tw_keys *keys, const uint8_t *text) {
    for (size_t at = 0; at < gate->size; at++)
        if (tw_keys_spell(keys, text[at]) != gate->affix[at])
            return false;
    return true;
}

static bool affix_may_occur(const tw_gate *gate, const tw_keys *keys, const tw_tier *tier,
                            const tw_block *block, tw_scratch *scratch) {
    tw_stretch starts = tw_window_starts(block, gate->shortest_tail, gate->longest_tail);
    size_t count = tw_sift_block(&gate->sieve, tier, block, starts, scratch);
    if (count > 1 + tw_less(starts.end, starts.first) / BYTES_PER_LOOKALIKE)
        return true;
    for (size_t at = 0; at < count; at++)
        if (affix_is_at(gate, keys, block->text + starts.first + scratch->positions[at]))
            return true;
    return false;
}

bool tw_gate_is_shut(const tw_gate *gate, tw_gate_record *record, const tw_keys *keys,
                     const tw_tier *tier, const tw_block *block, tw_scratch *scratch) {
    if (record->rest) {
        record->rest = tw_less(record->rest, block->to - block->from);
        return false;
    }
    bool shut = !affix_may_occur(gate, keys, tier, block, scratch);
    record->merit = TW_MIN(record->merit + (shut ? SHUT_MERIT : -1), MOST_MERIT);
    if (record->merit <= LEAST_MERIT)
        *record = (tw_gate_record){.rest = REST_BYTES};
    return shut;
}
