/* libtrawl-client scans on a trawld server, or on a fleet of them.
 *
 *   trawl_client         connections to the servers; shared freely between threads
 *   trawl_client_set     a set on those servers; shared freely between threads
 *   trawl_client_stream  one input that is sent in chunks; used by one thread at a time
 *
 * Lists, matches and rewrite options are libtrawl's, and so are the conventions for errors and
 * growth: read the top of trawl.h first. Every function blocks until it is done, and callbacks run
 * on the calling thread. The library prints nothing. gRPC starts a few threads, so a client does
 * not survive fork(), and ends the process if it cannot allocate memory itself.
 *
 * Retries. A call that changes no name is tried again, on the next server, when a server cannot be
 * reached or goes away. A change to a name is never repeated, since it may have taken effect, and
 * it reaches one server only. A stream is tried again only while it is being opened.
 *
 * Older servers. A list or an option that a server is too old for gives TRAWL_CLIENT_UNIMPLEMENTED.
 * Nothing is stored then, and no result is delivered. */
#ifndef TRAWL_CLIENT_H
#define TRAWL_CLIENT_H

#include <trawl.h>

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Errors ---------------------------------------------------------------------------------- */

/* Values below 100 are gRPC's status codes. */
#define TRAWL_CLIENT_STATUS_LIST(X)                                                                \
    X(OK, 0)                                                                                       \
    X(CANCELLED, 1)                                                                                \
    X(UNKNOWN, 2)                                                                                  \
    X(INVALID_ARGUMENT, 3)                                                                         \
    X(DEADLINE_EXCEEDED, 4)                                                                        \
    X(NOT_FOUND, 5)                                                                                \
    X(ALREADY_EXISTS, 6)                                                                           \
    X(PERMISSION_DENIED, 7)                                                                        \
    X(RESOURCE_EXHAUSTED, 8)                                                                       \
    X(FAILED_PRECONDITION, 9)                                                                      \
    X(ABORTED, 10)                                                                                 \
    X(OUT_OF_RANGE, 11)                                                                            \
    X(UNIMPLEMENTED, 12)                                                                           \
    X(INTERNAL, 13)                                                                                \
    X(UNAVAILABLE, 14)                                                                             \
    X(DATA_LOSS, 15)                                                                               \
    X(UNAUTHENTICATED, 16)                                                                         \
    X(STOPPED, 100)                                                                                \
    X(OUT_OF_MEMORY, 101)

/* TRAWL_CLIENT_OK, TRAWL_CLIENT_NOT_FOUND and so on. TRAWL_CLIENT_STOPPED is no failure: a callback
 * asked to stop, or a stream met max_matches. TRAWL_CLIENT_DATA_LOSS is a reply that cannot be
 * right, such as a stream that ends before its input does. */
typedef enum trawl_client_status {
#define TRAWL_CLIENT_ENUMERATOR(name, value) TRAWL_CLIENT_##name = (value),
    TRAWL_CLIENT_STATUS_LIST(TRAWL_CLIENT_ENUMERATOR)
#undef TRAWL_CLIENT_ENUMERATOR
} trawl_client_status;

typedef struct trawl_client_error {
    trawl_client_status status;
    char message[508]; /* one line without control characters; often the server's words */
} trawl_client_error;

/* Such as "NOT_FOUND". */
TRAWL_API const char *trawl_client_status_name(trawl_client_status status);

/* ---- Connecting ------------------------------------------------------------------------------ */

#define TRAWL_CLIENT_DEFAULT_ADDRESS "127.0.0.1:7411"

typedef struct trawl_client_options {
    size_t struct_size;
    /* HOST, HOST:PORT, [IPV6]:PORT or unix:PATH; the port defaults to 7411. Calls take turns over
     * all the addresses of a DNS name, which is looked up again when a connection ends. They also
     * take turns over a list with commas, whose names are looked up once. */
    const char *address;
    const char *token; /* sent as a bearer token with every call */

    /* Setting any of these five turns TLS on. PEM texts, not file names. */
    int tls;
    const char *tls_ca_pem;      /* the authorities to trust; by default the system's */
    const char *tls_cert_pem;    /* for mutual TLS: this client's certificate chain */
    const char *tls_key_pem;     /* and its private key */
    const char *tls_server_name; /* on the servers' certificates; by default the first HOST */

    /* For a whole call with its retries; in a stream, for each wait for the server. By default
     * there is none, but a server that stops answering pings is given up within a minute. */
    uint64_t timeout_ms;
    uint32_t max_attempts; /* of a call that is safe to repeat; by default 6, over about 0.7 s */
    /* gRPC has one log for the whole process, which a client turns off unless this is set or the
     * environment has GRPC_VERBOSITY. From gRPC 1.65 it does so by setting that variable, so make
     * the first client before other threads use the environment. */
    int keep_grpc_log;
} trawl_client_options;

#define TRAWL_CLIENT_OPTIONS_INIT TRAWL_STRUCT_INIT(trawl_client_options)

typedef struct trawl_client trawl_client;

/* Copies the options. Connects when the first call is made. */
TRAWL_API trawl_client_status trawl_client_new(const trawl_client_options *options,
                                               trawl_client **client, trawl_client_error *error);

/* Free a client's streams and sets first. */
TRAWL_API void trawl_client_free(trawl_client *client);

/* Asks one server, through grpc.health.v1. `service` may be NULL, for the server as a whole. */
TRAWL_API trawl_client_status trawl_client_health(trawl_client *client, const char *service,
                                                  int *serving, trawl_client_error *error);

/* ---- Managing sets --------------------------------------------------------------------------- */

typedef enum trawl_client_source {
    TRAWL_CLIENT_SOURCE_UNKNOWN = 0,
    TRAWL_CLIENT_SOURCE_CACHE = 1,  /* no name; evicted when the server needs the memory */
    TRAWL_CLIENT_SOURCE_MEMORY = 2, /* named; lost when the server stops */
    TRAWL_CLIENT_SOURCE_STORED = 3, /* named; kept in the server's data folder or database */
    TRAWL_CLIENT_SOURCE_FILE = 4    /* a file in the server's sets folder */
} trawl_client_source;

/* Wherever a function gives one of these, the pointer for it may be NULL. */
typedef struct trawl_client_set_info {
    const char *id;   /* a hash of the patterns: the same on every server */
    const char *name; /* NULL if it has none */
    uint64_t version; /* of the name; otherwise 0 */
    uint64_t pattern_count;
    uint64_t bytes; /* of the server's memory */
    uint64_t max_match_bytes;
    const char *strategy; /* for people */
    const char *reason;   /* why that strategy; for people */
    trawl_client_source source;
    int has_replacements; /* some pattern has a replacement of its own */
    uint64_t added;       /* from trawl_client_update: the patterns that it appended */
    uint64_t removed;     /* and those that it removed */
} trawl_client_set_info;

TRAWL_API void trawl_client_set_info_free(trawl_client_set_info *info);

/* Compiles a list of any size on one server. If `name` is not NULL, creates or moves that name. */
TRAWL_API trawl_client_status trawl_client_compile(trawl_client *client, const trawl_list *list,
                                                   const char *name, trawl_client_set_info **info,
                                                   trawl_client_error *error);

typedef struct trawl_client_change {
    size_t struct_size;
    const trawl_list *remove;  /* first: every pattern with one of these literals goes */
    const trawl_list *add;     /* then: these are appended, but for those already there */
    uint64_t expected_version; /* if not 0, any other version gives TRAWL_CLIENT_ABORTED */
} trawl_client_change;

#define TRAWL_CLIENT_CHANGE_INIT TRAWL_STRUCT_INIT(trawl_client_change)

/* Changes a named set in one atomic step, so the change must fit the server's message limit. */
TRAWL_API trawl_client_status trawl_client_update(trawl_client *client, const char *name,
                                                  const trawl_client_change *change,
                                                  trawl_client_set_info **info,
                                                  trawl_client_error *error);

/* Removes a name, or a set that has none by its id. `expected_version` is as for a change. */
TRAWL_API trawl_client_status trawl_client_delete(trawl_client *client, const char *name_or_id,
                                                  uint64_t expected_version,
                                                  trawl_client_error *error);

/* `info` is valid only during the callback. Returns 0 to go on, or anything else to stop. */
typedef int (*trawl_client_on_set)(void *context, const trawl_client_set_info *info);

/* Named sets in the order of their names, then the others. */
TRAWL_API trawl_client_status trawl_client_list_sets(trawl_client *client,
                                                     trawl_client_on_set on_set, void *context,
                                                     trawl_client_error *error);

/* ---- Choosing a set to scan with ------------------------------------------------------------- */

typedef struct trawl_client_set trawl_client_set;

/*   name_or_id  list
 *   given       NULL   a set that the servers have; a name follows the changes to it
 *   NULL        given  compiles the list now
 *   an id       given  the list of that id, which is sent only if a server needs it
 *
 * Whenever a server turns out to lack a set that has a list, because the server is new, has
 * restarted or has evicted it, the list is sent there and the call goes on. So the list must last,
 * unchanged, as long as the set. */
TRAWL_API trawl_client_status trawl_client_set_new(trawl_client *client, const char *name_or_id,
                                                   const trawl_list *list, trawl_client_set **set,
                                                   trawl_client_error *error);

/* Changes nothing on the servers. Free a set's streams first. */
TRAWL_API void trawl_client_set_free(trawl_client_set *set);

/* Asks a server about the set. If `patterns` is not NULL it gets them all, as a new list. */
TRAWL_API trawl_client_status trawl_client_set_describe(trawl_client_set *set,
                                                        trawl_client_set_info **info,
                                                        trawl_list **patterns,
                                                        trawl_client_error *error);

/* Asks a server whether any of the set's patterns carries the tag. A scan token is enough. */
TRAWL_API trawl_client_status trawl_client_set_has_tag(trawl_client_set *set, const char *tag,
                                                       int *has_tag, trawl_client_error *error);

/* ---- Scanning -------------------------------------------------------------------------------- */

typedef struct trawl_client_scan_options {
    size_t struct_size;
    trawl_mode mode; /* this field and the next four are as in trawl_scan_options */
    trawl_unit unit;
    uint64_t max_matches;
    const char *const *tags;
    size_t tag_count;
    int counts_only;          /* report `counts` in place of `matches` */
    int include_text;         /* report `texts` */
    uint64_t max_reply_bytes; /* by default 4 MiB; the server has its own limit too */
    uint64_t decode;          /* trawl_decode bits, as in trawl_scan_options */
} trawl_client_scan_options;

#define TRAWL_CLIENT_SCAN_OPTIONS_INIT TRAWL_STRUCT_INIT(trawl_client_scan_options)

/* These two never grow. */
typedef struct trawl_client_bytes {
    const void *data;
    size_t size;
} trawl_client_bytes;

typedef struct trawl_client_count {
    uint64_t count;
    const char *label; /* NULL if it has none */
    uint32_t pattern;
} trawl_client_count;

/* All of it is valid only during the callback. */
typedef struct trawl_client_result {
    const trawl_match *matches;
    size_t count;                     /* of `matches` and of each of the next three; may be 0 */
    const char *const *labels;        /* each NULL if the pattern has none */
    const trawl_span *spans;          /* in the scan's unit; NULL when that is bytes */
    const trawl_client_bytes *texts;  /* the matched bytes; NULL without include_text */
    const trawl_client_count *counts; /* with counts_only: the patterns that matched, by index */
    size_t count_of_counts;
    uint64_t match_count; /* found, whether listed or not; in a stream, so far */
    int truncated;        /* matches were left out: the reply was full, or max_matches was met */
    int stopped_early;    /* not all the input was scanned, so match_count is no total */
    size_t document;      /* its index in a batch; otherwise 0 */
    const char *set_id;   /* of the set that was used */
    const uint8_t *encodings; /* each match's trawl_encoding; NULL if all are plain */
} trawl_client_result;

/* Returns 0 to go on, or anything else to stop. It must not use the stream that called it. */
typedef int (*trawl_client_on_result)(void *context, const trawl_client_result *result);

/* Scans one input in one call, and calls back once. Look at `truncated`: for an input or a result
 * that may not fit one message, use a stream. */
TRAWL_API trawl_client_status trawl_client_scan(trawl_client_set *set, const void *data,
                                                size_t size,
                                                const trawl_client_scan_options *options,
                                                trawl_client_on_result on_result, void *context,
                                                trawl_client_error *error);

/* Scans separate documents in one call, and calls back once for each, in order. For small ones
 * this is many times faster than a call for each. */
TRAWL_API trawl_client_status trawl_client_scan_batch(trawl_client_set *set,
                                                      const trawl_client_bytes *documents,
                                                      size_t count,
                                                      const trawl_client_scan_options *options,
                                                      trawl_client_on_result on_result,
                                                      void *context, trawl_client_error *error);

/* Replaces or redacts in one call, like trawl_rewrite. The output is whole, or the call fails. */
TRAWL_API trawl_client_status trawl_client_rewrite(trawl_client_set *set, const void *data,
                                                   size_t size,
                                                   const trawl_rewrite_options *options,
                                                   trawl_on_output on_output, void *context,
                                                   uint64_t *count, trawl_client_error *error);

/* ---- Streams --------------------------------------------------------------------------------- */

/* One input of any length, with any number of matches, in a few MiB of memory. The callback runs
 * inside write, flush and end. The results are whole only if trawl_client_stream_end returns
 * TRAWL_CLIENT_OK. Once a call has stopped or failed, later ones return the same status. */
typedef struct trawl_client_stream trawl_client_stream;

/* Calls back whenever there are matches or counts, and for the last result even if it has none. */
TRAWL_API trawl_client_status trawl_client_scan_stream(trawl_client_set *set,
                                                       const trawl_client_scan_options *options,
                                                       trawl_client_on_result on_result,
                                                       void *context, trawl_client_stream **stream,
                                                       trawl_client_error *error);

TRAWL_API trawl_client_status trawl_client_rewrite_stream(trawl_client_set *set,
                                                          const trawl_rewrite_options *options,
                                                          trawl_on_output on_output, void *context,
                                                          trawl_client_stream **stream,
                                                          trawl_client_error *error);

/* Abandons the input if it has not ended. */
TRAWL_API void trawl_client_stream_free(trawl_client_stream *stream);

/* Sends a copy of the next chunk, of any size, and delivers the results that arrive meanwhile. It
 * waits while the server is behind. An empty chunk keeps an idle stream from being closed. */
TRAWL_API trawl_client_status trawl_client_stream_write(trawl_client_stream *stream,
                                                        const void *data, size_t size,
                                                        trawl_client_error *error);

/* Delivers all that the chunks so far have made final. Call it before waiting for slow input. */
TRAWL_API trawl_client_status trawl_client_stream_flush(trawl_client_stream *stream,
                                                        trawl_client_error *error);

/* Ends the input and delivers the remaining results. */
TRAWL_API trawl_client_status trawl_client_stream_end(trawl_client_stream *stream,
                                                      trawl_client_error *error);

/* Of a scan: no match that is still to be delivered starts before this offset. */
TRAWL_API uint64_t trawl_client_stream_settled(const trawl_client_stream *stream);

/* The matches found or replaced, or the runs masked, so far. */
TRAWL_API uint64_t trawl_client_stream_count(const trawl_client_stream *stream);

#ifdef __cplusplus
}
#endif

#endif
