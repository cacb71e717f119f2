#include "remote/load/tally.h"

#include <math.h>
#include <stddef.h>

enum {
    STEPS = 1 << TALLY_PRECISION_BITS
};

static size_t bucket_of(uint64_t nanoseconds) {
    int shift = 63 - __builtin_clzll(nanoseconds | STEPS) - TALLY_PRECISION_BITS;
    return (size_t)shift * STEPS + (nanoseconds >> shift);
}

static double bucket_end(size_t bucket) {
    size_t shift = bucket < STEPS ? 0 : bucket / STEPS - 1;
    return ldexp((double)(bucket - shift * STEPS + 1), (int)shift) / 1e9;
}

void load_tally_time(load_tally *tally, double seconds) {
    tally->timed++;
    tally->buckets[bucket_of((uint64_t)(seconds * 1e9))]++;
    tally->longest = fmax(tally->longest, seconds);
}

void load_tally_fail(load_tally *tally, uint64_t calls, const char *cause, const char *detail) {
    if (tally->failed == 0)
        fail_because(&tally->first_failure, "%s%s%s", cause, *detail ? ": " : "", detail);
    tally->failed += calls;
}

void load_tally_merge(load_tally *total, const load_tally *part) {
    load_tally_fail(total, part->failed, part->first_failure.message, "");
    total->calls += part->calls;
    total->timed += part->timed;
    total->longest = fmax(total->longest, part->longest);
    for (size_t bucket = 0; bucket < TALLY_BUCKETS; bucket++)
        total->buckets[bucket] += part->buckets[bucket];
}

double load_tally_percentile(const load_tally *tally, double fraction) {
    double wanted = ceil(fraction * (double)tally->timed);
    size_t bucket = 0;
    for (uint64_t seen = tally->buckets[0]; (double)seen < wanted;)
        seen += tally->buckets[++bucket];
    return fmin(bucket_end(bucket), tally->longest);
}
