#include "input/settings.h"

#include "common/charset.h"
#include "common/compression.h"
#include "common/text.h"

#define QUOTED(digits) #digits
#define DIGITS_OF(number) QUOTED(number)
#define FIELD(member) OPTION_FIELD(input_settings, member)

const option_spec input_reading_specs[] = {
    {"raw", 0, NULL,
     "take the bytes as they are: open no compression or archive, and decode no UTF-16 or UTF-32",
     option_flag, FIELD(raw)},
    {"tar", 0, NULL, "read a tar file member by member, not as its bytes", option_flag, FIELD(tar)},
    {"input-encoding", 0, "NAME", "the inputs' encoding, such as windows-1252 or utf-16le",
     option_name, FIELD(encoding)},
    {"max-expansion", 0, "N",
     "refuse a packed file that grows past 4 GiB plus N times its size; 0 is no limit",
     option_number, FIELD(max_expansion), .preset = DIGITS_OF(USUAL_EXPANSION_RATIO)},
    {0}};

bool input_settings_check(const input_settings *settings, failure *why) {
    if (settings->raw && settings->tar)
        return fail_argument(why, "--raw opens no archive, so it cannot be combined with --tar");
    if (settings->encoding != NULL && !charset_is_known(settings->encoding))
        return fail_argument(why,
                             "--input-encoding: '%s' is not known; iconv --list gives the names",
                             text_show(settings->encoding).text);
    return true;
}

enum {
    NEEDS_ARE_KNOWN = 1,
    NEEDS_UTF8 = 2,
    NEEDS_NARROW_TEXT = 4,
    NEEDS_EVERYTHING = 7
};

static unsigned needs_of_pattern(const trawl_pattern *pattern) {
    const uint8_t *literal = pattern->literal;
    uint8_t all_bits = 0;
    for (size_t i = 0; i < pattern->literal_size; i++)
        all_bits |= literal[i];
    /* Whoever lists raw bytes knows how the input is encoded. */
    if (memchr(literal, '\0', pattern->literal_size) != NULL ||
        (all_bits >= 0x80 && !text_is_utf8(literal, pattern->literal_size)))
        return 0;
    bool goes_beyond_ascii = all_bits >= 0x80 || pattern->case_mode == TRAWL_CASE_LOOSE;
    bool is_also_wide = pattern->encodings & (TRAWL_ENCODING_UTF16LE | TRAWL_ENCODING_UTF16BE);
    return (goes_beyond_ascii ? NEEDS_UTF8 : 0) | (is_also_wide ? 0 : NEEDS_NARROW_TEXT);
}

/* Threads that ask at the same moment each work out the same answer. */
static unsigned list_needs(input_settings *settings) {
    unsigned needs = settings->list != NULL ? settings->list_needs : NEEDS_EVERYTHING;
    if (needs != 0)
        return needs;
    needs = NEEDS_ARE_KNOWN;
    size_t count = trawl_list_count(settings->list);
    for (size_t index = 0; index < count && needs != NEEDS_EVERYTHING; index++) {
        trawl_pattern pattern = TRAWL_PATTERN_INIT;
        trawl_list_get(settings->list, index, &pattern, NULL);
        needs |= needs_of_pattern(&pattern);
    }
    settings->list_needs = needs;
    return needs;
}

bool input_list_needs_utf8(input_settings *settings) {
    return list_needs(settings) & NEEDS_UTF8;
}

bool input_list_needs_narrow_text(input_settings *settings) {
    return list_needs(settings) & NEEDS_NARROW_TEXT;
}
