#include "base/sink.h"

#include <string.h>

void tw_sink_init(tw_sink *sink, trawl_on_output on_output, void *context) {
    sink->on_output = on_output;
    sink->context = context;
    sink->stopped = false;
    sink->size = 0;
}

static void deliver(tw_sink *sink, const void *data, size_t size) {
    if (size && !sink->stopped)
        sink->stopped = sink->on_output(sink->context, data, size) != 0;
}

trawl_status tw_sink_flush(tw_sink *sink) {
    deliver(sink, sink->bytes, sink->size);
    sink->size = 0;
    return sink->stopped ? TRAWL_STOPPED : TRAWL_OK;
}

void tw_sink_put(tw_sink *sink, const void *data, size_t size) {
    if (size > TW_SINK_BYTES - sink->size)
        tw_sink_flush(sink);
    if (size >= TW_SINK_BYTES) {
        deliver(sink, data, size);
    } else if (size) {
        memcpy(sink->bytes + sink->size, data, size);
        sink->size += size;
    }
}

static void fill(tw_sink *sink, uint8_t byte, uint64_t times) {
    while (times && !sink->stopped) {
        size_t room = TW_SINK_BYTES - sink->size;
        size_t size = times < room ? (size_t)times : room;
        memset(sink->bytes + sink->size, byte, size);
        sink->size += size;
        times -= size;
        if (times)
            tw_sink_flush(sink);
    }
}

void tw_sink_repeat(tw_sink *sink, const void *data, size_t size, uint64_t times) {
    if (size == 1)
        fill(sink, *(const uint8_t *)data, times);
    else
        for (; size && times && !sink->stopped; times--)
            tw_sink_put(sink, data, size);
}
