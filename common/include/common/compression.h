/* gzip, zstd, xz, bzip2 and lz4: known by their first bytes, read, and written. Each format's
 * library is loaded when it is first needed. */
#ifndef COMMON_COMPRESSION_H
#define COMMON_COMPRESSION_H

#include "common/byte_source.h"

enum {
    /* Of compressions and archives, one inside the other. */
    MAX_NESTING = 32,
    /* A decoder's memory is mostly its window. `xz -9` needs 64 MiB and `zstd --long` 128. */
    MAX_WINDOW_LOG = 28
};

/* Any file may expand to this much, whatever its ratio. */
#define EXPANSION_ALLOWANCE (UINT64_C(4) << 30)

/* Twice what gzip can reach. Logs expand some 20 times; only a run of one byte comes near. */
#define USUAL_EXPANSION_RATIO 2000

/* Stops a bomb. It counts what all the decoders on one file have made, inner ones included. */
typedef struct expansion {
    uint64_t ratio;          /* bytes to be made for each byte of the file; 0 is no limit */
    const char *flag;        /* that changes the ratio, or NULL */
    const uint64_t *counted; /* the bytes of the file that have been read */
    uint64_t made;
    bool is_exceeded;
} expansion;

bool expansion_add(expansion *total, uint64_t bytes, failure *why);

typedef struct compression compression;

/* Such as "gzip". */
const char *compression_name(const compression *format);

/* With VERDICT_YES, sets `format`. */
verdict compression_recognise(byte_range head, const compression **format);

/* The length of an ending such as ".gz" at the end of the name, or 0. */
size_t compression_ending_length(const char *name, size_t length);

/* A source of what `below` decompresses to, or NULL. Joined files are read to the last, and zeros
 * between them skipped. Damage fails with FAILURE_DATA_LOSS. */
byte_source *decompressed_source_new(byte_source *below, const compression *format,
                                     expansion *total, failure *why);

/* The outermost comes first. */
typedef struct compression_stack {
    const compression *formats[MAX_NESTING];
    size_t count;
} compression_stack;

/* Takes the compressed bytes, or describes why it cannot and returns false. */
typedef bool compressor_sink(void *context, const void *data, size_t size, failure *why);

/* Compresses with every format of the stack, each at its tool's usual level. With an empty stack it
 * only passes the bytes on. */
typedef struct compressor compressor;

compressor *compressor_new(const compression_stack *stack, compressor_sink *sink, void *context,
                           failure *why);
bool compressor_write(compressor *self, const void *data, size_t size, failure *why);
bool compressor_finish(compressor *self, failure *why);
void compressor_free(compressor *self);

#endif
