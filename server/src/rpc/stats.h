/* What the calls of one method have come to. */
#ifndef SERVER_RPC_STATS_H
#define SERVER_RPC_STATS_H

#include <common/clock.h>
#include <common/failure.h>

#include <stdatomic.h>
#include <stddef.h>

enum {
    RPC_STATUS_COUNT = FAILURE_UNAUTHENTICATED + 1,
    RPC_BUCKET_COUNT = 14
};

/* The upper end of each bucket of durations but the last, which has none. */
extern const nanoseconds rpc_bucket_ends[RPC_BUCKET_COUNT - 1];

/* Written by one worker, and read by any thread. */
typedef _Atomic uint64_t counter;

typedef struct rpc_stats {
    counter calls[RPC_STATUS_COUNT];
    counter durations[RPC_BUCKET_COUNT];
    counter total_duration;
    counter received_bytes;
    counter sent_bytes;
} rpc_stats;

static inline uint64_t counter_read(const counter *self) {
    return atomic_load_explicit(self, memory_order_relaxed);
}

/* With one writer there is no need for a locked instruction. */
static inline void counter_add(counter *self, uint64_t amount) {
    atomic_store_explicit(self, counter_read(self) + amount, memory_order_relaxed);
}

void rpc_stats_record(rpc_stats *self, int code, nanoseconds duration);
void rpc_stats_add(rpc_stats *total, const rpc_stats *part);

#endif
