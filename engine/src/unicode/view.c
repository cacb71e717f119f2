#include "unicode/view.h"

#include "base/utf8.h"

#include <utf8proc.h>

static int decode_at(const tw_view *view, uint64_t offset, uint32_t *code) {
    return tw_utf8_decode(tw_view_at(view, offset), view->end - offset, code);
}

/* Where a character that holds the byte before `offset` would have to begin. */
static uint64_t lead_before(const tw_view *view, uint64_t offset) {
    uint64_t lead = offset - 1;
    while (lead > view->start && offset - lead < TW_UTF8_MAX_BYTES &&
           tw_utf8_is_continuation(*tw_view_at(view, lead)))
        lead--;
    return lead;
}

uint64_t tw_view_character_start(const tw_view *view, uint64_t offset) {
    if (offset == view->start || *tw_view_at(view, offset - 1) < 0x80)
        return offset;
    uint64_t lead = lead_before(view, offset);
    uint32_t code;
    int length = decode_at(view, lead, &code);
    bool cut = length == TW_UTF8_CUT_SHORT ? !view->last : lead + (uint64_t)length > offset;
    return cut ? lead : offset;
}

static bool is_word_character(uint32_t code) {
    if (code < 0x80)
        return ((code | TW_CASE_BIT) - 'a' < 26) | (code - '0' < 10) | (code == '_');
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    /* The letters, the marks and the decimal digits are consecutive there. */
    return category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_ND;
}

bool tw_view_may_start(const tw_view *view, uint64_t offset, trawl_boundary boundary) {
    if (boundary == TRAWL_BOUNDARY_NONE || offset == 0)
        return true;
    if (boundary == TRAWL_BOUNDARY_LINE)
        return *tw_view_at(view, offset - 1) == '\n';
    uint64_t lead = lead_before(view, offset);
    uint32_t code = 0;
    return decode_at(view, lead, &code) != (int)(offset - lead) || !is_word_character(code);
}

bool tw_view_may_end(const tw_view *view, uint64_t offset, trawl_boundary boundary) {
    if (boundary == TRAWL_BOUNDARY_NONE || offset == view->end)
        return true;
    const uint8_t *next = tw_view_at(view, offset);
    if (boundary == TRAWL_BOUNDARY_LINE)
        return next[0] == '\n' ? next[-1] != '\r'
                               : next[0] == '\r' && offset + 1 < view->end && next[1] == '\n';
    uint32_t code = 0;
    return decode_at(view, offset, &code) <= 0 || !is_word_character(code);
}
