/* Sends the replies to a burst of calls in few packets.
 *
 * gRPC writes each reply at once, and a packet costs the kernel several times what a small scan
 * takes. While a thread is corked, the kernel holds back the part-filled packets that it writes. */
#ifndef SERVER_SHIMS_CORK_H
#define SERVER_SHIMS_CORK_H

#include <stdbool.h>

void cork_writes(bool corked);

/* Sends what was held back. Call it before the thread waits for anything. */
void cork_flush(void);

#endif
