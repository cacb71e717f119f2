/* UTF-16 and UTF-32 with a byte-order mark, to UTF-8 without one. What is not a character becomes
 * U+FFFD. */
#include <stdlib.h>
#include <utf8proc.h>

#include "input/decoder.h"

enum {
    HIGH_SURROGATES = 0xD800,
    LOW_SURROGATES = 0xDC00,
    SURROGATE_MASK = 0xFC00,
    REPLACEMENT_CHARACTER = 0xFFFD,
    LAST_PLANE = 0x10,
    MAX_UTF8_BYTES = 4
};

typedef struct wide_state {
    int high_byte; /* its index in a unit */
    bool is_utf32;
    bool past_mark;
} wide_state;

static void *wide_open(const uint8_t *head) {
    wide_state *state = calloc(1, sizeof *state);
    if (state != NULL)
        state->high_byte = head[0] == 0xFF;
    return state;
}

static void move_on(transfer *work, size_t taken, size_t made) {
    *work = (transfer){work->from + taken, work->from_size - taken, work->to + made,
                       work->to_size - made};
}

static int32_t unit_at(const wide_state *state, const uint8_t *bytes) {
    return bytes[state->high_byte] << 8 | bytes[1 - state->high_byte];
}

/* These two return the number of bytes that the character takes, or 0 if more are needed. */
static size_t next_utf32(const wide_state *state, const transfer *work, bool is_last,
                         int32_t *character) {
    if (work->from_size < 4)
        return is_last ? work->from_size : 0;
    int32_t high = unit_at(state, work->from + (state->high_byte ? 2 : 0));
    int32_t low = unit_at(state, work->from + (state->high_byte ? 0 : 2));
    if (high <= LAST_PLANE && utf8proc_codepoint_valid(high << 16 | low))
        *character = high << 16 | low;
    return 4;
}

static size_t next_character(const wide_state *state, const transfer *work, bool is_last,
                             int32_t *character) {
    *character = REPLACEMENT_CHARACTER;
    if (state->is_utf32)
        return next_utf32(state, work, is_last, character);
    if (work->from_size < 2)
        return is_last ? work->from_size : 0;
    int32_t unit = unit_at(state, work->from);
    if ((unit & SURROGATE_MASK) != HIGH_SURROGATES) {
        *character = (unit & SURROGATE_MASK) == LOW_SURROGATES ? REPLACEMENT_CHARACTER : unit;
        return 2;
    }
    if (work->from_size < 4)
        return is_last ? work->from_size : 0;
    int32_t low = unit_at(state, work->from + 2);
    if ((low & SURROGATE_MASK) != LOW_SURROGATES)
        return 2;
    *character = 0x10000 + ((unit - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
    return 4;
}

static void copy_ascii(const wide_state *state, transfer *work) {
    const wide_state order = *state; /* which no store to `to` can change */
    const uint8_t *from = work->from;
    uint8_t *to = work->to;
    size_t limit = work->from_size / 2 < work->to_size ? work->from_size / 2 : work->to_size;
    size_t count = 0;
    for (int32_t unit; count < limit && (unit = unit_at(&order, from + 2 * count)) < 0x80; count++)
        to[count] = (uint8_t)unit;
    move_on(work, 2 * count, count);
}

static bool wide_decode(void *handle, transfer *work, bool is_last, failure *why) {
    (void)why;
    wide_state *state = handle;
    transfer left = *work;
    if (!state->past_mark) {
        /* The mark of UTF-32LE begins with that of UTF-16LE. */
        if (left.from_size < 4 && !is_last)
            return true;
        state->is_utf32 =
            left.from_size >= 4 && unit_at(state, left.from + (state->high_byte ? 2 : 0)) == 0;
    }
    for (;;) {
        if (state->past_mark && !state->is_utf32)
            copy_ascii(state, &left);
        int32_t character = 0;
        size_t taken = next_character(state, &left, is_last, &character);
        if (taken == 0 || left.to_size < MAX_UTF8_BYTES)
            break;
        size_t made = state->past_mark ? (size_t)utf8proc_encode_char(character, left.to) : 0;
        state->past_mark = true;
        move_on(&left, taken, made);
    }
    *work = left;
    return true;
}

const decoder wide_decoder = {
    {{"\xff\xfe", 2}, {"\xfe\xff", 2}, {"\0\0\xfe\xff", 4}}, wide_open, free, wide_decode};
