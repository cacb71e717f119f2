#include "scan/deliver.h"

#include "base/memory.h"

bool tw_queue_grow(tw_queue *queue, size_t more) {
    trawl_match *matches =
        tw_grow(queue->matches, &queue->capacity, queue->end + more, sizeof *matches);
    queue->matches = matches ? matches : queue->matches;
    return matches != NULL;
}

static size_t count_final(const tw_cursor *cursor) {
    const tw_queue *queue = &cursor->queue;
    size_t low = queue->first, high = queue->end;
    if (cursor->mode == TRAWL_MODE_ALL || queue->matches[high - 1].start < cursor->barrier)
        return high - low;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (queue->matches[middle].start < cursor->barrier)
            low = middle + 1;
        else
            high = middle;
    }
    return low - queue->first;
}

/* Turns the matches' ids into patterns. With units or encodings, there are at most a batch. */
static bool caller_goes_on(const tw_call *call, trawl_match *matches, size_t count) {
    const tw_cursor *cursor = call->cursor;
    const tw_ids ids = cursor->set->ids;
    trawl_span spans[TW_BATCH_MATCHES];
    uint8_t encodings[TW_BATCH_MATCHES];
    for (size_t at = 0; cursor->unit && at < count; at++)
        spans[at] = (trawl_span){tw_units_before(&cursor->units, matches[at].start),
                                 tw_units_before(&cursor->units, matches[at].end)};
    for (size_t at = 0; ids.shift && at < count; at++) {
        encodings[at] = (uint8_t)tw_id_encoding(ids, matches[at].pattern);
        matches[at].pattern = tw_id_pattern(ids, matches[at].pattern);
    }
    trawl_batch batch = {.matches = matches,
                         .count = count,
                         .spans = cursor->unit ? spans : NULL,
                         .text = call->input->bytes,
                         .text_offset = call->input->start,
                         .encodings = ids.shift ? encodings : NULL};
    return call->recipient.on_batch(call->recipient.context, &batch) == 0;
}

trawl_status tw_deliver(const tw_call *call) {
    tw_cursor *cursor = call->cursor;
    tw_queue *queue = &cursor->queue;
    for (size_t left = count_final(cursor); left;) {
        size_t count =
            cursor->unit || cursor->set->ids.shift ? TW_MIN(left, TW_BATCH_MATCHES) : left;
        count = (size_t)TW_MIN(count, cursor->matches_left);
        trawl_match *matches = queue->matches + queue->first;
        queue->first += count;
        left -= count;
        cursor->matches_left -= count;
        if (cursor->mode != TRAWL_MODE_ALL)
            cursor->floor = matches[count - 1].end;
        if (!caller_goes_on(call, matches, count) || !cursor->matches_left)
            return TRAWL_STOPPED;
    }
    size_t waiting = queue->end - queue->first;
    if (waiting <= queue->first) {
        if (waiting)
            memcpy(queue->matches, queue->matches + queue->first, waiting * sizeof(trawl_match));
        queue->first = 0;
        queue->end = waiting;
    }
    return TRAWL_OK;
}
