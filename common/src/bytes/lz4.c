#include "bytes/codec.h"

#include <lz4frame.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(LZ4F_createDecompressionContext) F(LZ4F_decompress) F(LZ4F_freeDecompressionContext) \
    F(LZ4F_createCompressionContext) F(LZ4F_compressBegin) F(LZ4F_compressUpdate) \
    F(LZ4F_compressEnd) F(LZ4F_freeCompressionContext) F(LZ4F_isError) F(LZ4F_getErrorName)
/* clang-format on */
SHARED_LIBRARY(lz4, "liblz4.so.1", "liblz4-1", FUNCTIONS);

typedef struct lz4_state {
    LZ4F_dctx *decoder;
    LZ4F_cctx *encoder;
    bool has_header;
} lz4_state;

static bool begin_decoding(void *handle) {
    lz4_state *state = handle;
    return state->decoder ||
           !lz4.LZ4F_isError(lz4.LZ4F_createDecompressionContext(&state->decoder, LZ4F_VERSION));
}

static step_result decode(void *handle, transfer *work, bool finish, const char **cause) {
    (void)finish;
    lz4_state *state = handle;
    size_t taken = work->from_size;
    size_t made = work->to_size;
    size_t result = lz4.LZ4F_decompress(state->decoder, work->to, &made, work->from, &taken, NULL);
    if (lz4.LZ4F_isError(result)) {
        *cause = lz4.LZ4F_getErrorName(result);
        return STEP_DAMAGED;
    }
    transfer_advance(work, taken, made);
    return result == 0 ? STEP_FRAME_ENDED : STEP_GOING;
}

static bool begin_encoding(void *handle) {
    lz4_state *state = handle;
    return !lz4.LZ4F_isError(lz4.LZ4F_createCompressionContext(&state->encoder, LZ4F_VERSION));
}

/* Each call needs room for its worst case, which ENCODER_OUTPUT_BYTES gives. */
static step_result encode(void *handle, transfer *work, bool finish, const char **cause) {
    static const LZ4F_preferences_t preferences = {.frameInfo.contentChecksumFlag =
                                                       LZ4F_contentChecksumEnabled};
    lz4_state *state = handle;
    size_t taken = state->has_header ? work->from_size : 0;
    bool ends = finish && state->has_header;
    size_t made;
    if (!state->has_header)
        made = lz4.LZ4F_compressBegin(state->encoder, work->to, work->to_size, &preferences);
    else if (ends)
        made = lz4.LZ4F_compressEnd(state->encoder, work->to, work->to_size, NULL);
    else
        made = lz4.LZ4F_compressUpdate(state->encoder, work->to, work->to_size, work->from, taken,
                                       NULL);
    if (lz4.LZ4F_isError(made)) {
        *cause = lz4.LZ4F_getErrorName(made);
        return STEP_DAMAGED;
    }
    state->has_header = true;
    transfer_advance(work, taken, made);
    return ends ? STEP_FRAME_ENDED : STEP_GOING;
}

static void end(void *handle) {
    lz4_state *state = handle;
    lz4.LZ4F_freeDecompressionContext(state->decoder);
    lz4.LZ4F_freeCompressionContext(state->encoder);
}

const compression lz4_compression = {
    .name = "lz4",
    .ending = ".lz4",
    .magics = {MAGIC("\x04\x22\x4d\x18")},
    .library = &lz4_library,
    .state_size = sizeof(lz4_state),
    .decoder = {begin_decoding, decode, end},
    .encoder = {begin_encoding, encode, end},
};
