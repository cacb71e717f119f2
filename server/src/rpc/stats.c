#include "rpc/stats.h"

const nanoseconds rpc_bucket_ends[RPC_BUCKET_COUNT - 1] = {
    25 * MICROSECOND, 100 * MICROSECOND, 250 * MICROSECOND, MILLISECOND,       2500 * MICROSECOND,
    10 * MILLISECOND, 25 * MILLISECOND,  100 * MILLISECOND, 250 * MILLISECOND, SECOND,
    5 * SECOND,       30 * SECOND,       300 * SECOND};

void rpc_stats_record(rpc_stats *self, int code, nanoseconds duration) {
    size_t bucket = 0;
    while (bucket < RPC_BUCKET_COUNT - 1 && duration > rpc_bucket_ends[bucket])
        bucket++;
    counter_add(&self->calls[code], 1);
    counter_add(&self->durations[bucket], 1);
    counter_add(&self->total_duration, (uint64_t)duration);
}

void rpc_stats_add(rpc_stats *total, const rpc_stats *part) {
    for (size_t code = 0; code < RPC_STATUS_COUNT; code++)
        counter_add(&total->calls[code], counter_read(&part->calls[code]));
    for (size_t bucket = 0; bucket < RPC_BUCKET_COUNT; bucket++)
        counter_add(&total->durations[bucket], counter_read(&part->durations[bucket]));
    counter_add(&total->total_duration, counter_read(&part->total_duration));
    counter_add(&total->received_bytes, counter_read(&part->received_bytes));
    counter_add(&total->sent_bytes, counter_read(&part->sent_bytes));
}
