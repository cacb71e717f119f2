/* A rewriter turns a stream's matches into output. Text goes out once no match can reach it. */
#ifndef TRAWL_REWRITE_REWRITER_H
#define TRAWL_REWRITE_REWRITER_H

#include "base/utf8.h"
#include "rewrite/output.h"

typedef struct tw_run {
    uint64_t start, end;
    tw_json_token token; /* of the match that it begins with */
} tw_run;

/* Matches arrive by their ends, so a later one can begin before earlier ones and join them. */
typedef struct tw_redaction {
    tw_run *runs; /* from `first` to `count`: waiting, ascending, and not touching */
    size_t first, count, capacity;
    uint64_t masked_end;                /* of the last run that went out */
    uint8_t partial[TW_UTF8_MAX_BYTES]; /* a character that this run may still complete */
    size_t partial_size;
} tw_redaction;

struct trawl_rewriter {
    const trawl_set *set;
    trawl_stream *stream;
    trawl_action action;
    trawl_masking masking;
    uint64_t count;
    trawl_status halted; /* TRAWL_OK until the output is stopped or memory runs out */
    tw_rewriting output;
    tw_redaction redaction;
    bool has_replacement;
    size_t replacement_size;
    uint8_t replacement[]; /* or the mask */
};

/* The stream's callback for redacting; `context` is the rewriter. */
int tw_redact_batch(void *context, const trawl_batch *batch);

/* Writes all that is certain, given that no further match starts before `settled`. */
void tw_redact_settle(trawl_rewriter *rewriter, uint64_t settled);

/* Writes the masks still owed to a run that can no longer grow. */
void tw_redact_close_run(trawl_rewriter *rewriter);

#endif
