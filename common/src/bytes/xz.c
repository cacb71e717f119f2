#include "bytes/codec.h"

#include <lzma.h>

#define FUNCTIONS(F) F(lzma_stream_decoder) F(lzma_easy_encoder) F(lzma_code) F(lzma_end)
SHARED_LIBRARY(lzma, "liblzma.so.5", "liblzma5", FUNCTIONS);

enum {
    BYTES_BESIDES_WINDOW = 1 << 20
};

static bool begin_decoding(void *state) {
    uint64_t memory_limit = (UINT64_C(1) << MAX_WINDOW_LOG) + BYTES_BESIDES_WINDOW;
    return lzma.lzma_stream_decoder(state, memory_limit, 0) == LZMA_OK;
}

static bool begin_encoding(void *state) {
    return lzma.lzma_easy_encoder(state, LZMA_PRESET_DEFAULT, LZMA_CHECK_CRC64) == LZMA_OK;
}

static step_result step(void *state, transfer *work, bool finish, const char **cause) {
    lzma_stream *stream = state;
    stream->next_in = work->from;
    stream->avail_in = work->from_size;
    stream->next_out = work->to;
    stream->avail_out = work->to_size;
    lzma_ret result = lzma.lzma_code(stream, finish ? LZMA_FINISH : LZMA_RUN);
    *work = (transfer){stream->next_in, stream->avail_in, stream->next_out, stream->avail_out};
    switch (result) {
    case LZMA_OK:
    case LZMA_BUF_ERROR:
        return STEP_GOING;
    case LZMA_STREAM_END:
        return STEP_FRAME_ENDED;
    case LZMA_MEMLIMIT_ERROR:
        return STEP_WINDOW_TOO_LARGE;
    case LZMA_MEM_ERROR:
        return STEP_NO_MEMORY;
    case LZMA_OPTIONS_ERROR:
        *cause = "it uses a filter that liblzma lacks";
        return STEP_DAMAGED;
    default:
        return STEP_DAMAGED;
    }
}

static void end(void *state) {
    lzma.lzma_end(state);
}

const compression xz_compression = {
    .name = "xz",
    .ending = ".xz",
    .magics = {MAGIC("\xfd\x37\x7a\x58\x5a\0")},
    .library = &lzma_library,
    .state_size = sizeof(lzma_stream),
    .decoder = {begin_decoding, step, end},
    .encoder = {begin_encoding, step, end},
};
