#include "explain/remedies.h"

#include <string.h>

#define LOOSE "accents, spacing, case or invisible characters differ"
#define JSON "the text has it with backslash escapes"
#define URL "the text has it percent-encoded"
#define HTML "the text has it with character references"
#define ANSI "terminal escape sequences split it"

const remedy remedies[] = {
    {"exception", "each match lies inside an exception (try without --except)",
     .drops_exceptions = true},
    {"decoding", "decoding hides it (try without --decode)", .drops_decoding = true},
    {"boundary", NULL, .drops_boundary = true},
    {"ascii-case", "the case differs (try --ascii-case or -i)", .case_mode = TRAWL_CASE_ASCII},
    {"unicode-case", "the case differs outside A to Z (try -i)", .case_mode = TRAWL_CASE_UNICODE},
    {"case-and-boundary", "the case differs (try -i)", .case_mode = TRAWL_CASE_UNICODE,
     .drops_boundary = true},
    {"address", "the text has an address that it covers (try --address or --indicators)",
     .boundary = TRAWL_BOUNDARY_ADDRESS},
    {"domain", "the text has it as a host name (try --domain or --indicators)",
     .boundary = TRAWL_BOUNDARY_DOMAIN},
    {"loose", LOOSE " (try --loose)", .case_mode = TRAWL_CASE_LOOSE},
    {"decode-json", JSON " (try --decode json)", .decode = TRAWL_DECODE_JSON},
    {"decode-url", URL " (try --decode url)", .decode = TRAWL_DECODE_URL},
    {"decode-html", HTML " (try --decode html)", .decode = TRAWL_DECODE_HTML},
    {"decode-ansi", ANSI " (try --decode ansi)", .decode = TRAWL_DECODE_ANSI},
    {"utf16le", "the text has it in UTF-16 (try --also utf16le)",
     .encodings = TRAWL_ENCODING_UTF16LE},
    {"utf16be", "the text has it in UTF-16 (try --also utf16be)",
     .encodings = TRAWL_ENCODING_UTF16BE},
    {"base64", "the text has it in base64 (try --also base64)", .encodings = TRAWL_ENCODING_BASE64},
    {"loose-and-boundary", LOOSE " (try --loose)", .case_mode = TRAWL_CASE_LOOSE,
     .drops_boundary = true},
    {"loose-and-decode-json", JSON ", and spelled otherwise (try --loose --decode json)",
     .case_mode = TRAWL_CASE_LOOSE, .decode = TRAWL_DECODE_JSON},
    {"loose-and-decode-url", URL ", and spelled otherwise (try --loose --decode url)",
     .case_mode = TRAWL_CASE_LOOSE, .decode = TRAWL_DECODE_URL},
    {"loose-and-decode-html", HTML ", and spelled otherwise (try --loose --decode html)",
     .case_mode = TRAWL_CASE_LOOSE, .decode = TRAWL_DECODE_HTML},
    {"loose-and-decode-ansi", ANSI ", and it is spelled otherwise (try --loose --decode ansi)",
     .case_mode = TRAWL_CASE_LOOSE, .decode = TRAWL_DECODE_ANSI},
    {0}};

bool remedy_is_worth_trying(const remedy *change, uint32_t decode, const void *text, size_t size) {
    /* In the order of the bits of trawl_decode. */
    static const char *const escape_starts[] = {"\\", "%+", "&", "\033"};
    if (change->drops_decoding)
        return decode != 0;
    if (change->decode == 0 || (change->decode & decode) != 0)
        return change->decode == 0;
    for (const char *start = escape_starts[__builtin_ctz(change->decode)]; *start != '\0'; start++)
        if (memchr(text, *start, size) != NULL)
            return true;
    return false;
}

bool remedy_apply(const remedy *change, trawl_pattern *pattern) {
    if (change->drops_boundary) {
        if (pattern->boundary == TRAWL_BOUNDARY_NONE)
            return false;
        pattern->boundary = TRAWL_BOUNDARY_NONE;
    }
    if (change->boundary != TRAWL_BOUNDARY_NONE) {
        if (pattern->boundary == change->boundary ||
            trawl_indicator_boundary(pattern->literal, pattern->literal_size) != change->boundary)
            return false;
        pattern->boundary = change->boundary;
    }
    if (change->case_mode != TRAWL_CASE_EXACT) {
        if (pattern->case_mode >= change->case_mode || pattern->boundary == TRAWL_BOUNDARY_ADDRESS)
            return false;
        pattern->case_mode = change->case_mode;
    }
    if ((pattern->encodings & change->encodings) != 0)
        return false;
    pattern->encodings |= change->encodings;
    return change->encodings == 0 || trawl_pattern_encodings(pattern, NULL) == pattern->encodings;
}
