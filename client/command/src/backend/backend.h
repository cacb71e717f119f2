/* Where matching happens: in this process, or on a server. Reading input and writing output are
 * the command's work, so they are the same with every backend.
 *
 * A function that fails returns false or NULL and describes the cause in `why`. */
#ifndef COMMAND_BACKEND_H
#define COMMAND_BACKEND_H

#include "backend/connection_options.h"
#include "backend/list_traits.h"
#include "base/messages.h"
#include "common/set_id.h"
#include "trawl.h"

/* Exactly one of `list` and `name` says which set to open. */
typedef struct set_request {
    const trawl_list *list; /* outlives the set */
    const char *name;       /* a name or id on the server */
    const char *store_as;   /* with `list`: the name that the server is to give it, or NULL */
    const connection_options *connection;
    const void *settings; /* the backend's own, if it has any */
    bool may_prune;       /* see prune_for_lines */
} set_request;

/* The strings last as long as the set. */
typedef struct set_summary {
    char id[SET_ID_LENGTH + 1];
    const char *name; /* NULL if it has none */
    uint64_t version; /* of a named set */
    uint64_t pattern_count;
    uint64_t bytes;
    const char *strategy;
} set_summary;

typedef struct match_batch {
    const trawl_match *matches;
    size_t count;
    const trawl_span *spans;   /* if the scan's unit is not bytes */
    const char *const *labels; /* one for each match, NULL or "" for none; see `stream_open` */
    const uint8_t *encodings;  /* the trawl_encoding of each match; may be NULL if all are plain */
} match_batch;

/* What a stream does with its inputs: exactly one of `scan` and `rewrite` is set. It outlives the
 * stream. The callbacks run inside `write`, `flush` and `end`, on the calling thread. When one
 * returns other than 0, or max_matches is reached, the stream delivers no more of this input; that
 * is no failure. */
typedef struct stream_request {
    const trawl_scan_options *scan;
    int (*on_matches)(void *context, const match_batch *batch);
    const trawl_rewrite_options *rewrite;
    trawl_on_output on_output;
    void *context;

    /* Lets the backend leave out all but one match of a line. Unless `accepts` is NULL, that is one
     * for which it holds, though others may still be delivered. */
    bool one_per_line_will_do;
    bool (*accepts)(void *context, const trawl_match *match);
    list_traits traits;
} stream_request;

/* A set is shared by all threads. A stream belongs to one, and takes one input after another:
 * begin, any number of write and flush, end. `begin` also abandons an input that was not ended. */
typedef struct backend {
    void *(*set_open)(const set_request *request, failure *why);
    void (*set_close)(void *set);
    bool (*set_describe)(void *set, set_summary *summary, failure *why);
    /* These three are asked only of a set opened by name, and may be NULL in a backend that opens
     * no names. The patterns last as long as the set, and are only for output that shows them. */
    const trawl_list *(*set_patterns)(void *set, failure *why);
    bool (*set_has_tag)(void *set, const char *tag, bool *has_tag, failure *why);
    bool (*set_lacks_replacements)(const void *set);

    /* Batches need `labels` only if the set was opened by name. */
    void *(*stream_open)(void *set, const stream_request *request, failure *why);
    void (*stream_close)(void *stream);
    bool (*begin)(void *stream, failure *why);
    /* Takes up to 1 MiB, which is valid only during the call. Results may come in a later call,
     * but the command keeps all text past `settled`, so only a few MiB may be under way. */
    bool (*write)(void *stream, const void *data, size_t size, failure *why);
    /* Delivers all that the chunks so far make final. Called before waiting for a slow input.
     * May be NULL if `write` always does so. */
    bool (*flush)(void *stream, failure *why);
    bool (*end)(void *stream, failure *why);
    /* Of a scan: no match that is still to be delivered starts before this offset. */
    uint64_t (*settled)(const void *stream);
    /* Of a rewrite that has ended: how many matches it replaced, or runs it masked. */
    uint64_t (*rewritten)(const void *stream);
} backend;

extern const backend local_backend;

#endif
