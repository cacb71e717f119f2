/* An amount of something that threads share, up to a limit. */
#ifndef SERVER_BASE_BUDGET_H
#define SERVER_BASE_BUDGET_H

#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>

typedef _Atomic uint64_t budget;

/* Takes all of the amount or none. */
static inline bool budget_take(budget *used, uint64_t amount, uint64_t limit) {
    uint64_t before = atomic_load_explicit(used, memory_order_relaxed);
    do {
        if (before + amount > limit)
            return false;
    } while (!atomic_compare_exchange_weak(used, &before, before + amount));
    return true;
}

static inline void budget_return(budget *used, uint64_t amount) {
    atomic_fetch_sub(used, amount);
}

#endif
