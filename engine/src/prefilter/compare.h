/* Comparing text with a key, 16 bytes at a time. */
#ifndef TRAWL_PREFILTER_COMPARE_H
#define TRAWL_PREFILTER_COMPARE_H

#include "simd/slots.h"

TW_INLINE tw_sixteen tw_sixteen_at(const uint8_t *bytes) {
    tw_sixteen lanes;
    memcpy(&lanes, bytes, sizeof lanes);
    return lanes;
}

/* A mask for the last `count` lanes. */
TW_INLINE tw_sixteen tw_last_bytes(size_t count) {
    static const uint64_t ZEROS_THEN_ONES[] = {0, 0, UINT64_MAX, UINT64_MAX};
    return tw_sixteen_at((const uint8_t *)ZEROS_THEN_ONES + count);
}

/* The case bit, in the lanes that hold a small letter. */
TW_INLINE tw_sixteen tw_case_bits(tw_sixteen lanes) {
    return (tw_sixteen)(lanes - 'a' < 26) & TW_CASE_BIT;
}

TW_INLINE bool tw_sixteen_is_zero(tw_sixteen lanes) {
    typedef uint64_t halves __attribute__((vector_size(16)));
    return (((halves)lanes)[0] | ((halves)lanes)[1]) == 0;
}

/* For how many bytes, up to `limit`, the strings before `one` and `other` agree, read backwards. */
TW_INLINE size_t tw_shared_suffix(const uint8_t *one, const uint8_t *other, size_t limit,
                                  bool folds) {
    size_t shared = 0;
    while (limit >= sizeof(tw_sixteen) && shared < limit) {
        /* The last step overlaps the one before it. */
        const size_t next = TW_MIN(shared + sizeof(tw_sixteen), limit);
        const tw_sixteen a = tw_sixteen_at(one - next), b = tw_sixteen_at(other - next);
        tw_sixteen unlike = a ^ b;
        if (folds)
            unlike &= ~tw_case_bits(a | TW_CASE_BIT);
        if (!tw_sixteen_is_zero(unlike)) {
            uint64_t halves[2];
            memcpy(halves, &unlike, sizeof halves);
            const int equal_bits =
                halves[1] ? __builtin_clzll(halves[1]) : 64 + __builtin_clzll(halves[0]);
            return next - sizeof unlike + (size_t)equal_bits / 8;
        }
        shared = next;
    }
    for (; shared < limit; shared++) {
        const uint8_t a = *(one - shared - 1), b = *(other - shared - 1);
        if (folds ? tw_lower(a) != tw_lower(b) : a != b)
            break;
    }
    return shared;
}

#endif
