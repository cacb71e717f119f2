/* Gathers small pieces of output into few calls of a trawl_on_output. */
#ifndef TRAWL_BASE_SINK_H
#define TRAWL_BASE_SINK_H

#include "trawl.h"

#include <stdbool.h>

enum {
    TW_SINK_BYTES = 16384 /* a sink lives on the stack */
};

typedef struct tw_sink {
    trawl_on_output on_output;
    void *context;
    bool stopped; /* the callback asked to stop, so all further output is dropped */
    size_t size;
    uint8_t bytes[TW_SINK_BYTES];
} tw_sink;

void tw_sink_init(tw_sink *sink, trawl_on_output on_output, void *context);
void tw_sink_put(tw_sink *sink, const void *data, size_t size);
void tw_sink_repeat(tw_sink *sink, const void *data, size_t size, uint64_t times);

/* Hands over what is gathered. Returns TRAWL_STOPPED if the callback ever asked to stop. */
trawl_status tw_sink_flush(tw_sink *sink);

#endif
