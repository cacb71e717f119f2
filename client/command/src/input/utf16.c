/* UTF-16 with a byte-order mark, to UTF-8 without one. What is not a character becomes U+FFFD. */
#include <stdlib.h>
#include <utf8proc.h>

#include "input/decoder.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_MASK = 0xFC00,
    REPLACEMENT_CHARACTER = 0xFFFD,
    MAX_UTF8_BYTES = 4
};

typedef struct utf16_state {
    int high_byte; /* its index in a unit */
    bool past_mark;
} utf16_state;

static void *utf16_open(const uint8_t *head) {
    utf16_state *state = calloc(1, sizeof *state);
    if (state != NULL) {
        state->high_byte = head[0] == 0xFF;
    }
    return state;
}

static int32_t unit_at(const utf16_state *state, const uint8_t *bytes) {
    return bytes[state->high_byte] << 8 | bytes[1 - state->high_byte];
}

/* Returns the number of bytes that the character takes, or 0 if more are needed to tell. */
static size_t next_character(const utf16_state *state, const transfer *work, bool is_last,
                             int32_t *character) {
    *character = REPLACEMENT_CHARACTER;
    if (work->from_size < 2) {
        return is_last ? work->from_size : 0;
    }
    int32_t unit = unit_at(state, work->from);
    if ((unit & SURROGATE_MASK) != HIGH_SURROGATES) {
        *character = (unit & SURROGATE_MASK) == LOW_SURROGATES ? REPLACEMENT_CHARACTER : unit;
        return 2;
    }
    if (work->from_size < 4) {
        return is_last ? work->from_size : 0;
    }
    int32_t low = unit_at(state, work->from + 2);
    if ((low & SURROGATE_MASK) != LOW_SURROGATES) {
        return 2;
    }
    *character = 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    return 4;
}

static bool utf16_decode(void *handle, transfer *work, bool is_last, failure *why) {
    (void)why;
    utf16_state *state = handle;
    transfer left = *work;
    while (left.to_size >= MAX_UTF8_BYTES) {
        int32_t character = 0;
        size_t taken = next_character(state, &left, is_last, &character);
        if (taken == 0) {
            break;
        }
        size_t made = state->past_mark ? (size_t)utf8proc_encode_char(character, left.to) : 0;
        state->past_mark = true;
        left = (transfer){left.from + taken, left.from_size - taken, left.to + made,
                          left.to_size - made};
    }
    *work = left;
    return true;
}

const decoder utf16_decoder = {{"\xff\xfe", "\xfe\xff"}, utf16_open, free, utf16_decode};
