#include "simd/tier.h"

#include "base/error.h"

#include <stdlib.h>

enum {
    MAX_QUOTED_BYTES = 32
};

static const char *const NAMES[] = {[TRAWL_ISA_SCALAR] = "scalar",
                                    [TRAWL_ISA_AVX2] = "avx2",
                                    [TRAWL_ISA_AVX512] = "avx512",
                                    [TRAWL_ISA_NEON] = "neon"};

static const tw_tier *tier_if_supported(trawl_isa isa) {
#if defined(__x86_64__)
    __builtin_cpu_init();
    bool avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");
    if (isa == TRAWL_ISA_AVX2 && avx2)
        return &tw_tier_avx2;
#ifdef TW_EMULATE_AVX512
    if (isa == TRAWL_ISA_AVX512)
        return &tw_tier_avx512;
#endif
    if (isa == TRAWL_ISA_AVX512 && avx2 && __builtin_cpu_supports("avx512f") &&
        __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl") &&
        __builtin_cpu_supports("avx512vbmi"))
        return &tw_tier_avx512;
#elif defined(__aarch64__)
    if (isa == TRAWL_ISA_NEON)
        return &tw_tier_neon;
#endif
    return isa == TRAWL_ISA_SCALAR ? &tw_tier_scalar : NULL;
}

static trawl_status read_environment(trawl_isa *isa, trawl_error *error) {
    const char *name = getenv("TRAWL_ISA");
    if (!name || !*name)
        return TRAWL_OK;
    for (*isa = TRAWL_ISA_SCALAR; *isa <= TRAWL_ISA_NEON; ++*isa)
        if (strcmp(name, NAMES[*isa]) == 0)
            return TRAWL_OK;
    char printable[MAX_QUOTED_BYTES + 1] = {0};
    for (size_t at = 0; at < MAX_QUOTED_BYTES && name[at]; at++)
        printable[at] = name[at] >= ' ' && name[at] <= '~' ? name[at] : '?';
    return tw_fail(error, TRAWL_ERROR_ISA,
                   "TRAWL_ISA is '%s'; it must be scalar, avx2, avx512 or neon", printable);
}

trawl_status tw_tier_choose(trawl_isa isa, const tw_tier **tier, trawl_error *error) {
    trawl_status status = isa == TRAWL_ISA_AUTO ? read_environment(&isa, error) : TRAWL_OK;
    if (status != TRAWL_OK)
        return status;
    const tw_tier *best = &tw_tier_scalar;
    for (trawl_isa other = TRAWL_ISA_AVX2; other <= TRAWL_ISA_NEON; other++) {
        const tw_tier *supported = tier_if_supported(other);
        best = supported ? supported : best;
    }
    *tier = isa == TRAWL_ISA_AUTO ? best : tier_if_supported(isa);
    if (!*tier)
        return tw_fail(error, TRAWL_ERROR_ISA, "this CPU lacks the tier %s; its best is %s",
                       NAMES[isa], best->name);
    return TRAWL_OK;
}
