/* Three facts about a request's framing that gRPC knows and does not tell.
 *
 * When a client closes its side in the middle of a message, gRPC drops the part and reports a
 * proper end. When a message is compressed in a way that gRPC does not know, it hands over the
 * compressed bytes as if they were the message. When a message's flag byte is invalid, it drops
 * all that it has buffered and hands over an empty message. */
#ifndef SERVER_SHIMS_FRAMING_H
#define SERVER_SHIMS_FRAMING_H

#include <grpc/grpc.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

typedef struct framing_watch {
    uintptr_t call;
    bool saw_bytes;
    LIST_ENTRY(framing_watch) link;
} framing_watch;

/* Put these around one receive. The second returns whether any byte of a message arrived, so a
 * receive that saw bytes and gave no message was cut. */
void framing_watch_begin(framing_watch *self, grpc_call *call);
bool framing_watch_end(framing_watch *self);

typedef enum framing_flag {
    FRAMING_PLAIN,
    FRAMING_COMPRESSED,
    FRAMING_INVALID
} framing_flag;

/* Of the message that the call received last. */
framing_flag framing_last_flag(grpc_call *call);

#endif
