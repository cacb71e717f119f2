/* While a receive is under way and the stream holds unread bytes, gRPC calls its "deframe" function
 * to look for a whole message in them. This file stands in for that function and notes the call.
 *
 * The function is not told which call it works for, but its `message` argument points at a member
 * of the grpc_call. So the watches are kept by address, and the one that begins just below that
 * pointer is the one meant. */
#include "shims/framing.h"

#include "shims/next.h"

#include <pthread.h>
#include <stdatomic.h>

#define DEFRAME_SYMBOL                                                                             \
    "_Z40grpc_deframe_unprocessed_incoming_framesP18grpc_chttp2_streamPlPN9grpc_"                  \
    "core11SliceBufferEPj"
#define MESSAGE_FLAGS_SYMBOL "_Z37grpc_call_test_only_get_message_flagsP9grpc_call"
#define COMPRESSED_FLAG 0x80000000U
#define UNREAD_FLAG GRPC_WRITE_BUFFER_HINT /* means nothing on a message that was received */

enum {
    /* More than the member's offset, and less than the distance from a call to that member of any
     * other call. */
    CALL_BYTES = 4096,
    BUCKET_COUNT = 256
};

static struct bucket {
    pthread_mutex_t lock;
    atomic_size_t count; /* so that a small scan passes without the lock */
    LIST_HEAD(, framing_watch) watches;
} buckets[BUCKET_COUNT];

static struct bucket *bucket_of(uintptr_t address) {
    return &buckets[address / CALL_BYTES % BUCKET_COUNT];
}

void framing_watch_begin(framing_watch *self, grpc_call *call) {
    *self = (framing_watch){.call = (uintptr_t)call};
    struct bucket *home = bucket_of(self->call);
    pthread_mutex_lock(&home->lock);
    LIST_INSERT_HEAD(&home->watches, self, link);
    home->count++;
    pthread_mutex_unlock(&home->lock);
}

bool framing_watch_end(framing_watch *self) {
    struct bucket *home = bucket_of(self->call);
    pthread_mutex_lock(&home->lock);
    LIST_REMOVE(self, link);
    home->count--;
    pthread_mutex_unlock(&home->lock);
    return self->saw_bytes;
}

static void note_bytes(struct bucket *home, uintptr_t member) {
    if (home->count == 0)
        return;
    pthread_mutex_lock(&home->lock);
    for (framing_watch *each = LIST_FIRST(&home->watches); each; each = LIST_NEXT(each, link))
        if (member - each->call < CALL_BYTES)
            each->saw_bytes = true;
    pthread_mutex_unlock(&home->lock);
}

/* The result is a C++ object, which the caller provides room for. A struct that is too large for
 * registers is passed the same way, and `return real(...)` hands that room on without a copy. */
typedef struct opaque_result {
    void *words[4];
} opaque_result;

typedef opaque_result deframe_function(void *stream, int64_t *wanted, void *message,
                                       uint32_t *flags);

REAL_FUNCTION(real_deframe, deframe_function, DEFRAME_SYMBOL)
STAND_IN deframe_function deframe __asm__(DEFRAME_SYMBOL);

/* `flags` is gRPC's, and guarded by a lock that ThreadSanitizer cannot see. */
__attribute__((no_sanitize("thread"))) opaque_result deframe(void *stream, int64_t *wanted,
                                                             void *message, uint32_t *flags) {
    uintptr_t member = (uintptr_t)message;
    note_bytes(bucket_of(member), member);
    note_bytes(bucket_of(member - CALL_BYTES), member);
    if (flags)
        *flags = UNREAD_FLAG; /* gRPC overwrites it, unless the flag byte is invalid */
    return real_deframe(stream, wanted, message, flags);
}

typedef uint32_t message_flags_function(grpc_call *call);

REAL_FUNCTION(message_flags, message_flags_function, MESSAGE_FLAGS_SYMBOL)

framing_flag framing_last_flag(grpc_call *call) {
    uint32_t flags = message_flags ? message_flags(call) : 0;
    if (flags & UNREAD_FLAG)
        return FRAMING_INVALID;
    return flags & COMPRESSED_FLAG ? FRAMING_COMPRESSED : FRAMING_PLAIN;
}
