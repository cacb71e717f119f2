/* One or more gzip members, and any padding of zeros behind them. */
#include <stdlib.h>
#define ZLIB_CONST
#include <zlib.h>

#include "input/decoder.h"

#define GZIP_WRAPPER_ONLY (16 + MAX_WBITS)

typedef struct gzip_state {
    z_stream zlib;
    bool between_members;
    const char *damage;
} gzip_state;

static void *gzip_open(const uint8_t *head) {
    (void)head;
    gzip_state *state = calloc(1, sizeof *state);
    if (state != NULL && inflateInit2(&state->zlib, GZIP_WRAPPER_ONLY) != Z_OK) {
        free(state);
        return NULL;
    }
    return state;
}

static void gzip_close(void *handle) {
    gzip_state *state = handle;
    inflateEnd(&state->zlib);
    free(state);
}

static int inflate_some(z_stream *zlib, transfer *work) {
    zlib->next_in = work->from;
    zlib->avail_in = (uInt)work->from_size;
    zlib->next_out = work->to;
    zlib->avail_out = (uInt)work->to_size;
    int result = inflate(zlib, Z_NO_FLUSH);
    *work = (transfer){zlib->next_in, zlib->avail_in, zlib->next_out, zlib->avail_out};
    return result;
}

static bool gzip_decode(void *handle, transfer *work, bool is_last, failure *why) {
    gzip_state *state = handle;
    const uint8_t *first_output = work->to;
    while (state->damage == NULL && work->to_size > 0) {
        while (state->between_members && work->from_size > 0 && work->from[0] == 0) {
            work->from++;
            work->from_size--;
        }
        if (state->between_members && work->from_size == 0)
            break;
        int result = inflate_some(&state->zlib, work);
        state->between_members = result == Z_STREAM_END;
        if (result == Z_STREAM_END) {
            inflateReset(&state->zlib);
        } else if (result == Z_BUF_ERROR) {
            state->damage = is_last ? "it ends too early" : NULL;
            break;
        } else if (result != Z_OK) {
            state->damage = state->zlib.msg != NULL ? state->zlib.msg : zError(result);
        }
    }
    /* The text before the damage goes out first. */
    return state->damage == NULL || work->to != first_output ||
           fail_because(why, "damaged gzip data (%s); --raw reads the bytes as they are",
                        state->damage);
}

const decoder gzip_decoder = {{{"\x1f\x8b\x08", 3}}, gzip_open, gzip_close, gzip_decode};
