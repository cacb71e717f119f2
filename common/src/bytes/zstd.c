#include "bytes/codec.h"

#include <zstd.h>
#include <zstd_errors.h>

/* clang-format off */
#define FUNCTIONS(F) \
    F(ZSTD_createDCtx) F(ZSTD_DCtx_setParameter) F(ZSTD_decompressStream) F(ZSTD_freeDCtx) \
    F(ZSTD_createCCtx) F(ZSTD_CCtx_setParameter) F(ZSTD_compressStream2) F(ZSTD_freeCCtx) \
    F(ZSTD_getErrorCode) F(ZSTD_getErrorName)
/* clang-format on */
SHARED_LIBRARY(zstd, "libzstd.so.1", "libzstd1", FUNCTIONS);

typedef struct zstd_state {
    ZSTD_DCtx *decoder;
    ZSTD_CCtx *encoder;
} zstd_state;

/* `result` is an error, or else 0 if nothing is held back. */
static step_result outcome(size_t result, bool may_end, const char **cause) {
    switch (zstd.ZSTD_getErrorCode(result)) {
    case ZSTD_error_no_error:
        return result == 0 && may_end ? STEP_FRAME_ENDED : STEP_GOING;
    case ZSTD_error_frameParameter_windowTooLarge:
        return STEP_WINDOW_TOO_LARGE;
    case ZSTD_error_memory_allocation:
        return STEP_NO_MEMORY;
    default:
        *cause = zstd.ZSTD_getErrorName(result);
        return STEP_DAMAGED;
    }
}

static bool begin_decoding(void *handle) {
    zstd_state *state = handle;
    if (!state->decoder && (state->decoder = zstd.ZSTD_createDCtx()))
        zstd.ZSTD_DCtx_setParameter(state->decoder, ZSTD_d_windowLogMax, MAX_WINDOW_LOG);
    return state->decoder != NULL;
}

static step_result decode(void *handle, transfer *work, bool finish, const char **cause) {
    (void)finish;
    zstd_state *state = handle;
    ZSTD_inBuffer in = {work->from, work->from_size, 0};
    ZSTD_outBuffer out = {work->to, work->to_size, 0};
    size_t result = zstd.ZSTD_decompressStream(state->decoder, &out, &in);
    transfer_advance(work, in.pos, out.pos);
    return outcome(result, true, cause);
}

static bool begin_encoding(void *handle) {
    zstd_state *state = handle;
    state->encoder = zstd.ZSTD_createCCtx();
    if (state->encoder)
        zstd.ZSTD_CCtx_setParameter(state->encoder, ZSTD_c_checksumFlag, 1);
    return state->encoder != NULL;
}

static step_result encode(void *handle, transfer *work, bool finish, const char **cause) {
    zstd_state *state = handle;
    ZSTD_inBuffer in = {work->from, work->from_size, 0};
    ZSTD_outBuffer out = {work->to, work->to_size, 0};
    size_t result =
        zstd.ZSTD_compressStream2(state->encoder, &out, &in, finish ? ZSTD_e_end : ZSTD_e_continue);
    transfer_advance(work, in.pos, out.pos);
    return outcome(result, finish, cause);
}

static void end(void *handle) {
    zstd_state *state = handle;
    zstd.ZSTD_freeDCtx(state->decoder);
    zstd.ZSTD_freeCCtx(state->encoder);
}

const compression zstd_compression = {
    .name = "zstd",
    .ending = ".zst",
    /* pzstd puts a frame that is to be skipped before each real one. */
    .magics = {MAGIC("\x28\xb5\x2f\xfd"), MAGIC("\x50\x2a\x4d\x18")},
    .library = &zstd_library,
    .state_size = sizeof(zstd_state),
    .decoder = {begin_decoding, decode, end},
    .encoder = {begin_encoding, encode, end},
};
