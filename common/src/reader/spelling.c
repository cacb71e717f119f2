#include "reader/spelling.h"

#include "character.h"

#include <assert.h>

enum {
    NARROW_NO_BREAK_SPACE = 0x202F,
    ZERO_WIDTH_NON_JOINER = 0x200C,
    ZERO_WIDTH_JOINER = 0x200D,
    REPLACEMENT_CHARACTER = 0xFFFD,
    FIRST_JAMO = 0x1100,
    LAST_JAMO = 0x11FF,
    FIRST_TAG = 0xE0020,
    LAST_TAG = 0xE007F
};

/* The doubt that a character raises by itself, or else DOUBT_KINDS. */
static doubt doubt_of_character(int32_t code) {
    switch (code) {
    case '\0':
        return DOUBT_NUL;
    case NO_BREAK_SPACE:
    case NARROW_NO_BREAK_SPACE:
        return DOUBT_NO_BREAK_SPACE;
    case REPLACEMENT_CHARACTER:
        return DOUBT_LOST_CHARACTER;
    case '\t':
    case '\n':
    case '\r':
    case ZERO_WIDTH_NON_JOINER: /* these, and tags, are part of Persian words and of emoji */
    case ZERO_WIDTH_JOINER:
        return DOUBT_KINDS;
    default:
        return character_is_unseen(code) && (code < FIRST_TAG || code > LAST_TAG) ? DOUBT_UNSEEN
                                                                                  : DOUBT_KINDS;
    }
}

static bool can_combine(int32_t code) {
    utf8proc_category_t category = utf8proc_category(code);
    return category == UTF8PROC_CATEGORY_MN || category == UTF8PROC_CATEGORY_MC ||
           (code >= FIRST_JAMO && code <= LAST_JAMO);
}

static bool have_composed_form(int32_t base, int32_t mark) {
    utf8proc_int32_t pair[] = {base, mark};
    return utf8proc_normalize_utf32(pair, 2, UTF8PROC_COMPOSE | UTF8PROC_STABLE) == 1;
}

static bool is_known(const harmless_characters *harmless, int32_t code) {
    return (size_t)code / 8 < sizeof harmless->bits && harmless->bits[code / 8] >> code % 8 & 1;
}

static void make_known(harmless_characters *harmless, int32_t code) {
    if ((size_t)code / 8 < sizeof harmless->bits)
        harmless->bits[code / 8] |= 1 << code % 8;
}

static_assert(DOUBT_DECOMPOSED < 32, "each doubt of a character has a bit");

/* Returns a bit for each kind of doubt. */
static uint32_t find_doubts(harmless_characters *harmless, span text) {
    uint32_t found = 0;
    int32_t base = ' ';
    for (size_t at = 0; at < text.size;) {
        character next = character_at(text.data + at, text.size - at);
        at += next.size;
        if (next.code < 0)
            return 1U << DOUBT_NOT_UTF8;
        if (is_known(harmless, next.code)) {
            base = next.code;
        } else if (can_combine(next.code)) {
            found |= have_composed_form(base, next.code) ? 1U << DOUBT_DECOMPOSED : 0;
            base = utf8proc_get_property(next.code)->combining_class ? base : next.code;
        } else {
            doubt kind = doubt_of_character(next.code);
            if (kind == DOUBT_KINDS)
                make_known(harmless, next.code);
            else
                found |= 1U << kind;
            base = next.code;
        }
    }
    return found;
}

/* Loose case ignores what has no shape, but not these. */
static bool has_control(span text) {
    for (size_t at = 0; at < text.size;) {
        character next = character_at(text.data + at, text.size - at);
        if (next.code >= 0 && next.code < NO_BREAK_SPACE &&
            doubt_of_character(next.code) == DOUBT_UNSEEN)
            return true;
        at += next.size;
    }
    return false;
}

void spelling_check_characters(file_report *report, harmless_characters *harmless, span text,
                               trawl_case case_mode) {
    uint32_t found = find_doubts(harmless, text);
    /* Spaces at the ends have a doubt of their own. */
    if (found)
        found = find_doubts(harmless, span_trim(text));
    if (report->options->normalize)
        found &= ~(1U << DOUBT_DECOMPOSED);
    if (case_mode == TRAWL_CASE_LOOSE)
        found &= ~(1U << DOUBT_DECOMPOSED | 1U << DOUBT_NO_BREAK_SPACE);
    if (case_mode == TRAWL_CASE_LOOSE && found && !has_control(text))
        found &= ~(1U << DOUBT_UNSEEN);
    for (; found; found &= found - 1)
        report_doubt(report, (doubt)__builtin_ctz(found), text);
}

bool spelling_is_decomposed(harmless_characters *harmless, span text) {
    return find_doubts(harmless, text) >> DOUBT_DECOMPOSED & 1;
}

static span skip_digits(span text) {
    while (text.size && text.data[0] >= '0' && text.data[0] <= '9')
        text = span_after(text, 1);
    return text;
}

/* Such as 4.11111E+15, 4,11111E+15 or 4e+15. */
static bool is_rounded_number(span text) {
    span rest = skip_digits(text);
    if (rest.size + 1 != text.size)
        return false;
    if (span_starts_with(rest, ".") || span_starts_with(rest, ","))
        rest = skip_digits(span_after(rest, 1));
    return rest.size == 4 && span_agrees(span_first(rest, 2), span_of_string("e+")) &&
           !skip_digits(span_after(rest, 2)).size;
}

void spelling_check_leftovers(file_report *report, span text) {
    if (span_starts_with(text, "```"))
        report_doubt(report, DOUBT_FENCE, text);
    else if (is_rounded_number(text))
        report_doubt(report, DOUBT_ROUNDED_NUMBER, text);
}
