/* The requests of Scan, ScanBatch, ScanStream, Replace and ReplaceStream, which share their field
 * numbers. The input stays where it is. */
#ifndef SERVER_CODEC_INPUT_REQUEST_H
#define SERVER_CODEC_INPUT_REQUEST_H

#include "base/failure.h"
#include "base/rope.h"

#include <common/buffer.h>

enum {
    MAX_REFERENCE_BYTES = 255, /* a file's name */
    MAX_OTHER_FIELDS = 1024    /* besides documents; a stock client sends two */
};

typedef struct input_request {
    char set[MAX_REFERENCE_BYTES + 1];
    rope data;             /* the last `data` field, which is the one that counts */
    size_t document_count; /* how often that field appears */
    rope unread;           /* for input_request_next_document */
    byte_buffer options;   /* still encoded; the caller frees it */
} input_request;

/* `self->options` starts as {0}, or as an earlier decode left it. */
bool input_request_decode(input_request *self, rope message, uint64_t max_documents, failure *why);

/* Call it up to document_count times. */
rope input_request_next_document(input_request *self);

#endif
