/* What each compression format provides. A frame is one whole compressed file; joining two files
 * gives two frames. */
#ifndef COMMON_BYTES_CODEC_H
#define COMMON_BYTES_CODEC_H

#include "common/compression.h"
#include "common/shared_library.h"

typedef enum step_result {
    STEP_GOING, /* it wants more input or more room */
    STEP_FRAME_ENDED,
    STEP_DAMAGED,
    STEP_WINDOW_TOO_LARGE,
    STEP_NO_MEMORY
} step_result;

enum {
    /* An encoder's step gets at most the first, and room for at least the second. */
    ENCODER_INPUT_BYTES = 64 * 1024,
    ENCODER_OUTPUT_BYTES = 256 * 1024
};

typedef struct frame_coder {
    /* Begins a frame in `state`, which is zeros at first, and later as the last frame left it. */
    bool (*begin)(void *state);
    /* With `finish`, an encoder has no more input, and is to end the frame. With STEP_DAMAGED,
     * `cause` may be set. */
    step_result (*step)(void *state, transfer *work, bool finish, const char **cause);
    /* Frees what the state holds, even if it is still zeros. */
    void (*end)(void *state);
} frame_coder;

struct compression {
    const char *name;
    const char *ending;
    magic magics[2]; /* the second may be empty */
    shared_library *library;
    size_t state_size;
    frame_coder decoder;
    frame_coder encoder;
};

extern const compression gzip_compression;
extern const compression zstd_compression;
extern const compression xz_compression;
extern const compression bzip2_compression;
extern const compression lz4_compression;

/* For libraries that count in 32 bits. */
static inline unsigned codec_size(size_t size) {
    return size < INT32_MAX ? (unsigned)size : INT32_MAX;
}

#endif
