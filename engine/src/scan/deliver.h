/* Handing a cursor's queued matches to the caller. */
#ifndef TRAWL_SCAN_DELIVER_H
#define TRAWL_SCAN_DELIVER_H

#include "scan/scanner.h"

enum {
    TW_BATCH_MATCHES = 512 /* a batch stays in the first-level cache */
};

/* Delivers the queued matches that are final. Returns TRAWL_OK or TRAWL_STOPPED. */
trawl_status tw_deliver(const tw_call *call);

/* The slow half of tw_queue_reserve. */
bool tw_queue_grow(tw_queue *queue, size_t more);

static inline bool tw_queue_reserve(tw_queue *queue, size_t more) {
    return queue->capacity - queue->end >= more || tw_queue_grow(queue, more);
}

#endif
