/* What the sieves' kernels share. Each first notes, without a branch, the steps in which anything
 * passed, and then turns those marks into positions. */
#ifndef TRAWL_SIMD_SIFT_COMMON_H
#define TRAWL_SIMD_SIFT_COMMON_H

enum {
    PREFETCH_BYTES = 2048
};

/* Appends `base` plus the index of each bit; there is at least one. A second is written whether it
 * is there or not, since that is too common to predict. */
TW_INLINE uint32_t *append_bits(uint32_t *out, uint32_t base, uint64_t bits) {
    *out++ = base + (uint32_t)__builtin_ctzll(bits);
    bits &= bits - 1;
    *out = base + (uint32_t)__builtin_ctzll(bits | UINT64_C(1) << 63);
    out += bits != 0;
    for (bits &= bits - 1; bits; bits &= bits - 1)
        *out++ = base + (uint32_t)__builtin_ctzll(bits);
    return out;
}

/* A kernel works in whole steps, so it may have gone past `count`. */
TW_INLINE size_t positions_below(const uint32_t *positions, const uint32_t *end, size_t count) {
    while (end > positions && end[-1] >= count)
        end--;
    return (size_t)(end - positions);
}

/* The steps that begin below the result read only real text. */
TW_INLINE size_t unpadded_limit(size_t count, size_t size, size_t reach) {
    return TW_MIN(count, tw_less(size + 1, reach));
}

/* The address may lie past the text: a prefetch reads nothing and cannot fault. */
TW_INLINE void prefetch_ahead(const uint8_t *text) {
    __builtin_prefetch((const void *)((uintptr_t)text + PREFETCH_BYTES));
}

#endif
