/* What became of the calls of a load run. */
#ifndef REMOTE_LOAD_TALLY_H
#define REMOTE_LOAD_TALLY_H

#include "base/messages.h"

#include <stdint.h>

/* Each doubling of a latency in nanoseconds has 2^7 buckets, so a bucket is under 1% wide. */
#define TALLY_PRECISION_BITS 7
#define TALLY_BUCKETS (64 << TALLY_PRECISION_BITS)

/* Starts as {0}. */
typedef struct load_tally {
    uint64_t calls;  /* that succeeded within the measured time */
    uint64_t failed; /* at any time */
    failure first_failure;
    uint64_t timed; /* also calls that ended after the measured time, so that no stall is hidden */
    double longest;
    uint64_t buckets[TALLY_BUCKETS];
} load_tally;

void load_tally_time(load_tally *tally, double seconds);
void load_tally_fail(load_tally *tally, uint64_t calls, const char *cause, const char *detail);
void load_tally_merge(load_tally *total, const load_tally *part);

/* In seconds: the latency that this fraction of the calls did not exceed. 0 if there were none. */
double load_tally_percentile(const load_tally *tally, double fraction);

#endif
