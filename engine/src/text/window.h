/* A window is the part of a text that is at hand. Offsets count from the start of the whole text.
 */
#ifndef TRAWL_TEXT_WINDOW_H
#define TRAWL_TEXT_WINDOW_H

#include "base/bytes.h"
#include "base/utf8.h"

#include <assert.h>

typedef struct tw_window {
    const uint8_t *bytes;
    uint64_t start, end;
    bool last; /* the text ends here */
} tw_window;

static inline const uint8_t *tw_window_at(const tw_window *window, uint64_t offset) {
    assert(offset >= window->start && offset <= window->end);
    return window->bytes + (offset - window->start);
}

/* As tw_utf8_decode. */
static inline int tw_window_decode(const tw_window *window, uint64_t offset, uint32_t *code) {
    return tw_utf8_decode(tw_window_at(window, offset), window->end - offset, code);
}

/* Where a character that holds the byte before `offset` would have to begin. */
static inline uint64_t tw_window_lead_before(const tw_window *window, uint64_t offset) {
    uint64_t lead = offset - 1;
    while (lead > window->start && offset - lead < TW_UTF8_MAX_BYTES &&
           tw_utf8_is_continuation(*tw_window_at(window, lead)))
        lead--;
    return lead;
}

/* The start of the character that `offset` would cut in two, or else `offset`. Before the text's
 * end, a beginning that more bytes could complete counts as a character. */
static inline uint64_t tw_window_character_start(const tw_window *window, uint64_t offset) {
    if (offset == window->start || *tw_window_at(window, offset - 1) < 0x80)
        return offset;
    uint64_t lead = tw_window_lead_before(window, offset);
    uint32_t code;
    int length = tw_window_decode(window, lead, &code);
    bool cut = length == TW_UTF8_CUT_SHORT ? !window->last : lead + (uint64_t)length > offset;
    return cut ? lead : offset;
}

/* The character that ends, or begins, exactly at an offset; 0 if there is none. */
static inline uint32_t tw_window_before(const tw_window *window, uint64_t offset) {
    if (!offset)
        return 0;
    uint32_t code = *tw_window_at(window, offset - 1);
    if (code < 0x80)
        return code;
    uint64_t lead = tw_window_lead_before(window, offset);
    return tw_window_decode(window, lead, &code) == (int)(offset - lead) ? code : 0;
}

static inline uint32_t tw_window_after(const tw_window *window, uint64_t offset) {
    uint32_t code = 0;
    tw_window_decode(window, offset, &code);
    return code;
}

#endif
