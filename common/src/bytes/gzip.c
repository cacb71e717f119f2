#include "bytes/codec.h"

#define ZLIB_CONST
#include <zlib.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(inflateInit2_) F(inflateReset) F(inflate) F(inflateEnd) F(deflateInit2_) F(deflate) \
    F(deflateEnd)
/* clang-format on */
SHARED_LIBRARY(zlib, "libz.so.1", "zlib1g", FUNCTIONS);

enum {
    GZIP_WRAPPER = 16 + MAX_WBITS,
    USUAL_MEMORY_LEVEL = 8
};

static step_result step(int (*run)(z_stream *, int), z_stream *stream, transfer *work, int flush,
                        const char **cause) {
    stream->next_in = work->from;
    stream->avail_in = codec_size(work->from_size);
    stream->next_out = work->to;
    stream->avail_out = codec_size(work->to_size);
    int result = run(stream, flush);
    transfer_advance(work, (size_t)(stream->next_in - work->from),
                     (size_t)(stream->next_out - work->to));
    *cause = stream->msg;
    switch (result) {
    case Z_OK:
    case Z_BUF_ERROR:
        return STEP_GOING;
    case Z_STREAM_END:
        return STEP_FRAME_ENDED;
    case Z_MEM_ERROR:
        return STEP_NO_MEMORY;
    default:
        return STEP_DAMAGED;
    }
}

static bool begin_decoding(void *state) {
    z_stream *stream = state;
    if (stream->state)
        return zlib.inflateReset(stream) == Z_OK;
    return zlib.inflateInit2_(stream, GZIP_WRAPPER, ZLIB_VERSION, sizeof *stream) == Z_OK;
}

static step_result decode(void *state, transfer *work, bool finish, const char **cause) {
    (void)finish;
    return step(zlib.inflate, state, work, Z_NO_FLUSH, cause);
}

static void end_decoding(void *state) {
    zlib.inflateEnd(state);
}

static bool begin_encoding(void *state) {
    return zlib.deflateInit2_(state, Z_DEFAULT_COMPRESSION, Z_DEFLATED, GZIP_WRAPPER,
                              USUAL_MEMORY_LEVEL, Z_DEFAULT_STRATEGY, ZLIB_VERSION,
                              sizeof(z_stream)) == Z_OK;
}

static step_result encode(void *state, transfer *work, bool finish, const char **cause) {
    return step(zlib.deflate, state, work, finish ? Z_FINISH : Z_NO_FLUSH, cause);
}

static void end_encoding(void *state) {
    zlib.deflateEnd(state);
}

const compression gzip_compression = {
    .name = "gzip",
    .ending = ".gz",
    .magics = {MAGIC("\x1f\x8b\x08")},
    .library = &zlib_library,
    .state_size = sizeof(z_stream),
    .decoder = {begin_decoding, decode, end_decoding},
    .encoder = {begin_encoding, encode, end_encoding},
};
