/* What the first bytes of an input say that it is. */
#ifndef COMMAND_INPUT_SIGNATURES_H
#define COMMAND_INPUT_SIGNATURES_H

#include "common/compression.h"

typedef enum packing {
    PACKING_NONE,
    PACKING_COMPRESSED,
    PACKING_ZIP,
    PACKING_7Z,
    PACKING_TAR,
    PACKING_FOREIGN, /* an archive or a compression that Trawl does not read */
    PACKING_DOCUMENT /* a format that keeps its text compressed or encoded inside */
} packing;

typedef struct signature {
    packing kind;
    const char *name;
    const compression *format; /* with PACKING_COMPRESSED */
    const char *advice;        /* with the last two kinds */
} signature;

enum {
    /* Enough for every signature except that of tar. */
    SIGNATURE_BYTES = 32,
    TAR_BLOCK_BYTES = 512
};

/* Leaves PACKING_NONE in `found` unless it is sure. A tar file is known only by a whole block, and
 * less than that is VERDICT_NO. */
verdict signature_find(byte_range head, signature *found);

/* A Git repository has thousands of these, so one warning serves a whole run. */
extern const signature zlib_signature;

/* Formats whose signs are too weak to refuse a file on, or to keep a pipe waiting for. They are
 * only warned of. Leaves `found` as it is if there is no such sign. */
void signature_suspect(byte_range head, bool is_named_brotli, signature *found);

/* Brotli has no signature, so only its name can tell. */
bool signature_names_brotli(const char *name);

/* "gzip", "zip" or the like, if the reader would unpack data that begins so; or else NULL. */
const char *input_packing_name(const void *head, size_t size);

/* Whether the block is a tar header, and if so how many bytes of data follow it. */
bool tar_header_read(const uint8_t block[TAR_BLOCK_BYTES], uint64_t *data_size);

#endif
