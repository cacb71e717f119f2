/* A compressor is a chain: each link encodes what it is given and hands the result to the next, and
 * the last link is the caller's sink. */
#include "bytes/codec.h"

#include <stdalign.h>
#include <stdlib.h>

struct compressor {
    const compression *format; /* NULL in the last link */
    compressor *next;
    compressor_sink *sink;
    void *context;
    uint8_t *output;
    alignas(max_align_t) char state[];
};

void compressor_free(compressor *self) {
    while (self) {
        compressor *next = self->next;
        if (self->format)
            self->format->encoder.end(self->state);
        free(self->output);
        free(self);
        self = next;
    }
}

/* Puts a link in front of the chain. */
static bool add_link(compressor **chain, const compression *format) {
    compressor *link = calloc(1, sizeof *link + format->state_size);
    if (!link)
        return false;
    link->format = format;
    link->next = *chain;
    link->output = malloc(ENCODER_OUTPUT_BYTES);
    *chain = link;
    return link->output && format->encoder.begin(link->state);
}

compressor *compressor_new(const compression_stack *stack, compressor_sink *sink, void *context,
                           failure *why) {
    for (size_t at = 0; at < stack->count; at++)
        if (!shared_library_load(stack->formats[at]->library, stack->formats[at]->name, why))
            return NULL;
    compressor *chain = calloc(1, sizeof *chain);
    bool is_whole = chain != NULL;
    if (is_whole) {
        chain->sink = sink;
        chain->context = context;
    }
    for (size_t at = 0; is_whole && at < stack->count; at++)
        is_whole = add_link(&chain, stack->formats[at]);
    if (is_whole)
        return chain;
    compressor_free(chain);
    failure_replace(why, FAILURE_RESOURCE_EXHAUSTED, "out of memory");
    return NULL;
}

/* Runs the encoder until it has taken all of `rest`, or with `finish` has ended its frame. */
static bool encode(compressor *self, byte_range rest, bool finish, failure *why) {
    step_result result = STEP_GOING;
    while (finish ? result != STEP_FRAME_ENDED : rest.size > 0) {
        size_t piece = rest.size < ENCODER_INPUT_BYTES ? rest.size : ENCODER_INPUT_BYTES;
        transfer work = {rest.data, piece, self->output, ENCODER_OUTPUT_BYTES};
        const char *cause = NULL;
        result = self->format->encoder.step(self->state, &work, finish, &cause);
        if (result != STEP_GOING && result != STEP_FRAME_ENDED)
            return fail_because(why, "cannot compress with %s: %s", self->format->name,
                                cause ? cause : "out of memory");
        rest = (byte_range){work.from, rest.size - (piece - work.from_size)};
        if (!compressor_write(self->next, self->output, ENCODER_OUTPUT_BYTES - work.to_size, why))
            return false;
    }
    return true;
}

bool compressor_write(compressor *self, const void *data, size_t size, failure *why) {
    if (self->format)
        return encode(self, (byte_range){data, size}, false, why);
    return size == 0 || self->sink(self->context, data, size, why);
}

bool compressor_finish(compressor *self, failure *why) {
    for (; self->format; self = self->next)
        if (!encode(self, (byte_range){(const uint8_t *)"", 0}, true, why))
            return false;
    return true;
}
