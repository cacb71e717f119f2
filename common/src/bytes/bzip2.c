#include "bytes/codec.h"

#include <bzlib.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(BZ2_bzDecompressInit) F(BZ2_bzDecompress) F(BZ2_bzDecompressEnd) F(BZ2_bzCompressInit) \
    F(BZ2_bzCompress) F(BZ2_bzCompressEnd)
/* clang-format on */
/* Debian calls it libbz2.so.1.0; this name is there too, and is the one that other systems have. */
SHARED_LIBRARY(bz2, "libbz2.so.1", "libbz2-1.0", FUNCTIONS);

enum {
    USUAL_LEVEL = 9
};

static void point_at(bz_stream *stream, const transfer *work) {
    stream->next_in = (char *)work->from;
    stream->avail_in = codec_size(work->from_size);
    stream->next_out = (char *)work->to;
    stream->avail_out = codec_size(work->to_size);
}

static step_result outcome(int result, const bz_stream *stream, transfer *work) {
    transfer_advance(work, (size_t)(stream->next_in - (const char *)work->from),
                     (size_t)(stream->next_out - (char *)work->to));
    if (result >= 0)
        return result == BZ_STREAM_END ? STEP_FRAME_ENDED : STEP_GOING;
    return result == BZ_MEM_ERROR ? STEP_NO_MEMORY : STEP_DAMAGED;
}

static void end_decoding(void *state) {
    bz2.BZ2_bzDecompressEnd(state);
}

static bool begin_decoding(void *state) {
    end_decoding(state);
    return bz2.BZ2_bzDecompressInit(state, 0, 0) == BZ_OK;
}

static step_result decode(void *state, transfer *work, bool finish, const char **cause) {
    (void)finish;
    (void)cause;
    point_at(state, work);
    return outcome(bz2.BZ2_bzDecompress(state), state, work);
}

static bool begin_encoding(void *state) {
    return bz2.BZ2_bzCompressInit(state, USUAL_LEVEL, 0, 0) == BZ_OK;
}

static step_result encode(void *state, transfer *work, bool finish, const char **cause) {
    (void)cause;
    point_at(state, work);
    return outcome(bz2.BZ2_bzCompress(state, finish ? BZ_FINISH : BZ_RUN), state, work);
}

static void end_encoding(void *state) {
    bz2.BZ2_bzCompressEnd(state);
}

const compression bzip2_compression = {
    .name = "bzip2",
    .ending = ".bz2",
    /* "BZh" could begin a text, so the mark of the first block, or of the end, must follow. */
    .magics = {MAGIC("BZh?1AY&SY"), MAGIC("BZh?\x17\x72\x45\x38\x50\x90")},
    .library = &bz2_library,
    .state_size = sizeof(bz_stream),
    .decoder = {begin_decoding, decode, end_decoding},
    .encoder = {begin_encoding, encode, end_encoding},
};
