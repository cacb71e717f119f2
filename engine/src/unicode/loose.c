#include "unicode/loose.h"

#include "base/utf8.h"
#include "unicode/changed.h"
#include "unicode/classes.h"

#include <utf8proc.h>

enum {
    MAX_PIECES = 32, /* characters in one decomposition; U+FDFA has the most, 18 */
    MINUS_SIGN = 0x2212,
    NEXT_LINE = 0x85
};

static bool is_mark(uint32_t code) {
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    return category >= UTF8PROC_CATEGORY_MN && category <= UTF8PROC_CATEGORY_ME;
}

bool tw_is_accent(uint32_t code) {
    static const tw_code_range ACCENTS[] = {{0x0300, 0x036f},
                                            {0x0640, 0x0640} /* tatweel */,
                                            {0x064b, 0x065f} /* Arabic vowel signs */,
                                            {0x0670, 0x0670},
                                            {0x1ab0, 0x1aff},
                                            {0x1dc0, 0x1dff},
                                            {0x20d0, 0x20ff},
                                            {0xfe20, 0xfe2f}};
    static const tw_code_range HEBREW[] = {{0x0591, 0x05c7}, {0xfb1e, 0xfb1e}};
    return TW_CODE_IN(code, ACCENTS) || (TW_CODE_IN(code, HEBREW) && is_mark(code));
}

static bool is_ignored(uint32_t code) {
    /* Default-ignorable too, but unassigned for the most part, and so unknown to utf8proc. */
    static const tw_code_range RESERVED[] = {
        {0x2060, 0x206f}, {0xfff0, 0xfff8}, {0xe0000, 0xe0fff}};
    return tw_is_accent(code) || utf8proc_get_property((utf8proc_int32_t)code)->ignorable ||
           TW_CODE_IN(code, RESERVED);
}

/* The ASCII that stands for a character which has no decomposition; NULL for most. */
static const char *plain_form(uint32_t code) {
    static const struct {
        uint32_t code;
        char form[4];
    } LETTERS[] = {{0xe6, "ae"}, {0xf8, "o"},  {0x111, "d"}, {0x127, "h"},
                   {0x131, "i"}, {0x142, "l"}, {0x153, "oe"}};
    for (size_t at = 0; at < sizeof LETTERS / sizeof *LETTERS && code >= LETTERS[at].code; at++)
        if (code == LETTERS[at].code)
            return LETTERS[at].form;
    if (code >= 0x2018 && code <= 0x201f)
        return code <= 0x201b ? "'" : "\"";
    utf8proc_category_t category = utf8proc_category((utf8proc_int32_t)code);
    if (category == UTF8PROC_CATEGORY_PD || code == MINUS_SIGN)
        return "-";
    bool is_separator = category >= UTF8PROC_CATEGORY_ZS && category <= UTF8PROC_CATEGORY_ZP;
    return is_separator || code == NEXT_LINE ? " " : NULL;
}

static size_t decompose(uint32_t code, utf8proc_option_t more, utf8proc_int32_t *pieces) {
    int unused_state = 0;
    utf8proc_ssize_t count =
        utf8proc_decompose_char((utf8proc_int32_t)code, pieces, MAX_PIECES,
                                UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | more, &unused_state);
    return count > 0 && count <= MAX_PIECES ? (size_t)count : 0;
}

static uint8_t read_ascii(uint8_t byte) {
    return tw_is_space(byte) ? ' ' : tw_lower(byte);
}

/* Appends a character that is decomposed and folded. */
static size_t append(uint32_t code, uint8_t *reading, size_t size) {
    if (is_ignored(code) || size + TW_UTF8_MAX_BYTES > TW_MAX_LOOSE_BYTES)
        return size;
    const char *form = plain_form(code);
    if (!form)
        return size + tw_utf8_encode(code, reading + size);
    for (; *form; form++)
        reading[size++] = (uint8_t)*form;
    return size;
}

/* Accents go before case is folded, since the iota below a Greek vowel would fold to a letter. */
size_t tw_loose_read(uint32_t code, uint8_t reading[TW_MAX_LOOSE_BYTES]) {
    if (code < 0x80) {
        reading[0] = read_ascii((uint8_t)code);
        return 1;
    }
    utf8proc_int32_t pieces[MAX_PIECES], folded[MAX_PIECES];
    size_t size = 0;
    for (size_t piece = 0, count = decompose(code, 0, pieces); piece < count; piece++) {
        if (is_ignored((uint32_t)pieces[piece]))
            continue;
        size_t folded_count = decompose((uint32_t)pieces[piece], UTF8PROC_CASEFOLD, folded);
        for (size_t at = 0; at < folded_count; at++)
            size = append((uint32_t)folded[at], reading, size);
    }
    return size;
}

static bool is_changed(uint32_t code) {
    utf8proc_int32_t pieces[MAX_PIECES];
    return decompose(code, UTF8PROC_CASEFOLD, pieces) != 1 || (uint32_t)pieces[0] != code ||
           is_ignored(code) || plain_form(code);
}

uint32_t tw_next_loose(uint32_t code) {
    /* The rest of the code space is ideographs, private use, or unassigned. */
    static const tw_code_range MAY_CHANGE[] = {{0x80, 0x33ff},
                                               {0xa000, 0xd7ff},
                                               {0xf900, 0x1ffff},
                                               {0x2f800, 0x2fa1f},
                                               {0xe0000, 0xe0fff}};
    static tw_changed_cache cache;
    for (size_t at = 0; at < sizeof MAY_CHANGE / sizeof *MAY_CHANGE; at++) {
        uint32_t end = MAY_CHANGE[at].last + 1;
        uint32_t next =
            tw_next_changed(&cache, is_changed, TW_MAX(code, MAY_CHANGE[at].first), end);
        if (next < end)
            return next;
    }
    return TW_CODE_END;
}

bool tw_loose_is_mark(uint32_t code) {
    utf8proc_int32_t pieces[MAX_PIECES];
    return code >= 0x300 && decompose(code, 0, pieces) && is_mark((uint32_t)pieces[0]) &&
           !is_ignored((uint32_t)pieces[0]);
}

size_t tw_loose_read_text(const uint8_t *text, size_t size, uint8_t *reading) {
    size_t written = 0;
    bool after_space = false, after_invalid_byte = false;
    for (size_t at = 0; at < size;) {
        uint8_t piece[TW_MAX_LOOSE_BYTES];
        uint32_t code;
        int length = tw_utf8_decode(text + at, size - at, &code);
        piece[0] = read_ascii(text[at]);
        size_t piece_size = length > 1 ? tw_loose_read(code, piece) : 1;
        if (!piece_size && after_invalid_byte)
            piece_size = tw_utf8_encode(code, piece);
        after_invalid_byte = length <= 0;
        at += (size_t)TW_MAX(length, 1);
        bool is_space = piece_size == 1 && piece[0] == ' ';
        if (!piece_size || (is_space && after_space))
            continue;
        for (size_t byte = 0; reading && byte < piece_size; byte++)
            reading[written + byte] = piece[byte];
        written += piece_size;
        after_space = is_space;
    }
    return written;
}
