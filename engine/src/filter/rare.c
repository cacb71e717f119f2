#include "filter/rare.h"

/* The offset of the least likely byte of a window that is not yet `taken`. */
static size_t rarest_byte(const tw_model *model, const uint8_t *window, size_t size,
                          uint64_t taken) {
    size_t best = 0;
    float least = 2;
    for (size_t at = 0; at < size; at++) {
        /* Neighbours come together more often than their own chances say. */
        float chance = model->chances[window[at]] * (taken << 1 >> at & 5 ? 2.0f : 1.0f);
        if (!(taken >> at & 1) && chance < least) {
            least = chance;
            best = at;
        }
    }
    return best;
}

float tw_rare_fill(tw_rare_sieve *sieve, const tw_model *model, const uint8_t *window,
                   size_t size) {
    float share = 1;
    uint64_t taken = 0;
    for (size_t at = 0; at < TW_RARE_BYTES; at++) {
        size_t offset = rarest_byte(model, window, size, taken);
        uint8_t byte = window[offset];
        sieve->offsets[at] = (uint8_t)offset;
        sieve->values[at] = byte;
        sieve->case_bits[at] = model->keys->caseless && tw_is_lower(byte) ? TW_CASE_BIT : 0;
        share *= at < size ? model->chances[byte] : 1;
        taken |= UINT64_C(1) << offset;
    }
    return share;
}
