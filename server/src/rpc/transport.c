#include "rpc/transport.h"

#include "shims/abseil.h"

#include <ctype.h>
#include <limits.h>
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define LEAST_PATIENCE (20 * SECOND)

enum {
    SPARE_WAITING_CALLS = 1000,
    SPARE_HEAP_BYTES = 32 << 20,
    LARGEST_HEAP_BLOCK_BYTES = 8 << 20
};

#define NUMBER_ARG(name, number)                                                                   \
    { .type = GRPC_ARG_INTEGER, .key = (name), .value.integer = (int)(number) }

#if GRPC_AT_LEAST(65)

/* gRPC quotes headers and frames in some of its errors, and they can hold tokens or scanned bytes.
 * These versions let no C function filter the log. */
static void guard_log(void) {
    wire_silence_grpc();
}

#else

/* gRPC quotes headers and frames in some of its errors, and they can hold tokens or scanned bytes.
 * The words before the quotation say enough. */
static void forward_log(gpr_log_func_args *entry) {
    static const char *const quotations[] = {"raw_bytes", "value", "{", "'", "\""};
    char message[256];
    snprintf(message, sizeof message, "%s", entry->message);
    for (size_t index = 0; index < sizeof quotations / sizeof *quotations; index++) {
        char *found = strstr(message, quotations[index]);
        if (found)
            *found = '\0';
    }
    LOG_EVENT(entry->severity == GPR_LOG_SEVERITY_ERROR ? LOG_WARNING : LOG_DEBUG, "gRPC reports",
              LOG_TEXT("detail", message), {0});
}

static void guard_log(void) {
    gpr_set_log_function(forward_log);
}

#endif

/* By default glibc gives a large message's buffers back to the kernel, and the next message pays a
 * page fault for each 4 KiB. */
void transport_tune_heap(void) {
    mallopt(M_TRIM_THRESHOLD, SPARE_HEAP_BYTES);
    mallopt(M_MMAP_THRESHOLD, LARGEST_HEAP_BLOCK_BYTES);
}

void transport_init(void) {
    abseil_stop_deadlock_detection();
    guard_log();
    grpc_init();
}

grpc_server *transport_new_port(const limits *bounds, size_t buffer_memory) {
    grpc_resource_quota *quota = grpc_resource_quota_create(NULL);
    grpc_resource_quota_resize(quota, buffer_memory);
    nanoseconds patience = bounds->idle_time > LEAST_PATIENCE ? bounds->idle_time : LEAST_PATIENCE;
    uint64_t most_waiting = bounds->calls + bounds->watchers + SPARE_WAITING_CALLS;
    grpc_arg settings[] = {
        {.type = GRPC_ARG_POINTER,
         .key = GRPC_ARG_RESOURCE_QUOTA,
         .value.pointer = {quota, grpc_resource_quota_arg_vtable()}},
        /* Or a second server would silently share the port. */
        NUMBER_ARG(GRPC_ARG_ALLOW_REUSEPORT, 0),
        /* The door does both. gRPC too would check the size only once the message is in. */
        NUMBER_ARG(GRPC_ARG_MAX_RECEIVE_MESSAGE_LENGTH, -1),
        NUMBER_ARG(GRPC_ARG_ENABLE_PER_MESSAGE_DECOMPRESSION, 0),
        /* Filters that cost every call. The workers watch deadlines, without a timer for each. */
        NUMBER_ARG("grpc.enable_deadline_checking", 0),
        NUMBER_ARG(GRPC_ARG_ENABLE_PER_MESSAGE_COMPRESSION, 0),
        NUMBER_ARG(GRPC_ARG_ENABLE_CHANNELZ, 0),
        NUMBER_ARG(GRPC_ARG_MAX_CONNECTION_IDLE_MS, bounds->idle_time / MILLISECOND),
        NUMBER_ARG(GRPC_ARG_MAX_CONNECTION_AGE_MS,
                   bounds->connection_age ? bounds->connection_age / MILLISECOND : INT_MAX),
        /* gRPC also gives this to the kernel, as the time for which a client may take no data. Its
         * default of 20 s would end the stream of one that is suspended. */
        NUMBER_ARG(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, patience / MILLISECOND),
        NUMBER_ARG("grpc.http2.ping_timeout_ms", patience / MILLISECOND),
        /* Newer versions cancel calls once a thousand wait for a worker, which a burst within
         * our own limits can cause. */
        NUMBER_ARG("grpc.server.max_pending_requests", most_waiting),
        NUMBER_ARG("grpc.server.max_pending_requests_hard_limit", most_waiting),
        /* By default, a client that pings more often than every five minutes is cut off. */
        NUMBER_ARG(GRPC_ARG_KEEPALIVE_PERMIT_WITHOUT_CALLS, 1),
        NUMBER_ARG(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, 5000),
    };
    grpc_channel_args arguments = {sizeof settings / sizeof *settings, settings};
    grpc_server *port = grpc_server_create(&arguments, NULL);
    grpc_resource_quota_unref(quota);
    return port;
}

/* gRPC reads a Unix socket's address as a URI, where some characters of a path mean more. */
static int add_port(grpc_server *port, const address *where, grpc_server_credentials *credentials) {
    address_text shown = address_show(where);
    char target[3 * sizeof shown.text] = "", *end = target;
    for (const char *next = shown.text; *next; next++) {
        bool escaped = where->socket.ss_family == AF_UNIX && !isalnum((unsigned char)*next) &&
                       next > strchr(shown.text, ':');
        end += snprintf(end, sizeof "%00", escaped ? "%%%02X" : "%c", (unsigned char)*next);
    }
    return grpc_server_add_http2_port(port, target, credentials);
}

bool transport_bind(grpc_server *port, address *where, tls *security, failure *why) {
    /* A trial run, since gRPC gives no reason for a failure, and unlinks a live Unix socket. */
    address trial = *where;
    int descriptor = address_listen(&trial, why);
    if (descriptor < 0)
        return false;
    close(descriptor);

    grpc_server_credentials *credentials =
        security ? tls_credentials(security) : grpc_insecure_server_credentials_create();
    int number = add_port(port, where, credentials);
    grpc_server_credentials_release(credentials);
    if (number == 0)
        return fail(why, INTERNAL, "gRPC cannot listen on '%s'", address_show(where).text);
    address_set_port(where, number);
    return true;
}
