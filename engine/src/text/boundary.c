#include "text/boundary.h"

#include "unicode/classes.h"

/* International names have letters of any script. But Chinese, Korean and their like set their
 * words right against a name, so those letters end it. */
static bool continues_host_name(uint32_t code) {
    if (code < 0x80)
        return tw_is_word_character(code) || code == '-';
    return tw_is_word_character(code) && !tw_is_spaceless(code) && !tw_is_hangul(code);
}

tw_boundaries tw_boundaries_at_start(const tw_window *text, uint64_t offset, tw_boundaries wanted) {
    if (wanted <= TW_NO_BOUNDARY || offset == 0)
        return wanted;
    uint32_t before = tw_window_before(text, offset);
    if (before == '\n' || (before == TW_BYTE_ORDER_MARK && offset == TW_BYTE_ORDER_MARK_BYTES))
        return wanted;
    tw_boundaries holding = TW_NO_BOUNDARY;
    if ((wanted & TW_WORD_BOUNDARY) && !tw_is_word_character(before))
        holding |= TW_WORD_BOUNDARY;
    if ((wanted & TW_DOMAIN_BOUNDARY) && !continues_host_name(before))
        holding |= TW_DOMAIN_BOUNDARY;
    return wanted & holding;
}

/* The CR of a CRLF is no part of its line. */
static bool ends_line(const tw_window *text, uint64_t offset) {
    const uint8_t *next = tw_window_at(text, offset);
    if (next[0] == '\n')
        return next[-1] != '\r';
    return next[0] == '\r' && offset + 1 < text->end && next[1] == '\n';
}

tw_boundaries tw_boundaries_at_end(const tw_window *text, uint64_t offset, tw_boundaries wanted) {
    if (wanted <= TW_NO_BOUNDARY || offset == text->end)
        return wanted;
    uint32_t after = tw_window_after(text, offset);
    tw_boundaries holding = TW_NO_BOUNDARY;
    if ((wanted & TW_WORD_BOUNDARY) && !tw_is_word_character(after))
        holding |= TW_WORD_BOUNDARY;
    if ((wanted & TW_LINE_BOUNDARY) && ends_line(text, offset))
        holding |= TW_LINE_BOUNDARY;
    if ((wanted & TW_DOMAIN_BOUNDARY) &&
        !continues_host_name(after == '.' ? tw_window_after(text, offset + 1) : after))
        holding |= TW_DOMAIN_BOUNDARY;
    return wanted & holding;
}
