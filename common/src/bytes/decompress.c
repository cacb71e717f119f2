/* What is the same for every compression: recognising it, joined frames, and the limits. */
#include "bytes/codec.h"

#include <inttypes.h>
#include <stdalign.h>
#include <stdlib.h>
#include <strings.h>

static const compression *const formats[] = {&gzip_compression,  &zstd_compression, &xz_compression,
                                             &bzip2_compression, &lz4_compression,  NULL};

const char *compression_name(const compression *format) {
    return format->name;
}

verdict compression_recognise(byte_range head, const compression **format) {
    verdict best = VERDICT_NO;
    for (const compression *const *each = formats; *each; each++) {
        for (size_t at = 0; at < 2 && (*each)->magics[at].size; at++) {
            verdict found = magic_test((*each)->magics[at], head);
            if (found == VERDICT_YES)
                *format = *each;
            best = found > best ? found : best;
        }
    }
    return best;
}

size_t compression_ending_length(const char *name, size_t length) {
    for (const compression *const *each = formats; *each; each++) {
        size_t size = strlen((*each)->ending);
        if (length > size && strncasecmp(name + length - size, (*each)->ending, size) == 0)
            return size;
    }
    return 0;
}

bool expansion_add(expansion *total, uint64_t bytes, failure *why) {
    total->made += bytes;
    if (!total->ratio || total->made <= EXPANSION_ALLOWANCE ||
        (total->made - EXPANSION_ALLOWANCE) / total->ratio <= *total->counted)
        return true;
    total->is_exceeded = true;
    failure_replace(why, FAILURE_RESOURCE_EXHAUSTED,
                    "%" PRIu64 " bytes expand past the limit of %" PRIu64 " GiB plus %" PRIu64
                    " times their size, as a decompression bomb does%s%s%s",
                    *total->counted, EXPANSION_ALLOWANCE >> 30, total->ratio,
                    total->flag ? "; " : "", total->flag ? total->flag : "",
                    total->flag ? " 0 lifts the limit" : "");
    return false;
}

typedef struct decompression {
    const compression *format;
    expansion *total;
    bool in_frame;
    alignas(max_align_t) char state[];
} decompression;

static bool explain(const compression *format, step_result result, const char *cause,
                    failure *why) {
    if (result == STEP_NO_MEMORY)
        failure_replace(why, FAILURE_RESOURCE_EXHAUSTED, "out of memory for %s data", format->name);
    else if (result == STEP_WINDOW_TOO_LARGE)
        failure_replace(why, FAILURE_RESOURCE_EXHAUSTED,
                        "the %s data needs a window above the limit of %d MiB; decompress it with "
                        "%s itself, into a pipe",
                        format->name, 1 << (MAX_WINDOW_LOG - 20), format->name);
    else
        failure_replace(why, FAILURE_DATA_LOSS, "damaged %s data (%s)", format->name,
                        cause ? cause : "it does not decode");
    return false;
}

static bool decompress(void *handle, transfer *work, bool is_last, failure *why) {
    decompression *self = handle;
    const frame_coder *coder = &self->format->decoder;
    while (work->to_size > 0) {
        if (!self->in_frame) {
            /* Tapes and tar pad a file with zeros. */
            while (work->from_size > 0 && work->from[0] == 0)
                transfer_advance(work, 1, 0);
            if (work->from_size == 0)
                break;
            if (!coder->begin(self->state))
                return explain(self->format, STEP_NO_MEMORY, NULL, why);
            self->in_frame = true;
        }
        transfer before = *work;
        const char *cause = NULL;
        step_result result = coder->step(self->state, work, false, &cause);
        if (!expansion_add(self->total, before.to_size - work->to_size, why))
            return false;
        if (result == STEP_FRAME_ENDED)
            self->in_frame = false;
        else if (result != STEP_GOING)
            return explain(self->format, result, cause, why);
        else if (work->from_size == before.from_size && work->to_size == before.to_size)
            return !is_last || explain(self->format, STEP_DAMAGED, "it ends too early", why);
    }
    return true;
}

static void close_decompression(void *handle) {
    decompression *self = handle;
    self->format->decoder.end(self->state);
    free(self);
}

byte_source *decompressed_source_new(byte_source *below, const compression *format,
                                     expansion *total, failure *why) {
    static const decoder method = {decompress, close_decompression};
    if (!shared_library_load(format->library, format->name, why))
        return NULL;
    decompression *self = calloc(1, sizeof *self + format->state_size);
    if (self) {
        self->format = format;
        self->total = total;
    }
    return decoded_source_new(below, &method, self, why);
}
