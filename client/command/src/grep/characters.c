#include "grep/characters.h"

#include <locale.h>
#include <wchar.h>
#include <wctype.h>

#include "common/text.h"

enum {
    LONGEST_CHARACTER = 6 /* the C library still reads the long forms that UTF-8 once had */
};

typedef struct character {
    wint_t code; /* WEOF for a byte that begins no character */
    size_t size;
} character;

static const struct {
    char bytes[3];
    char ascii;
} ascii_twins[] = {{"\u0131", 'i'}, {"\u017F", 's'}};

#define TWIN_COUNT (sizeof ascii_twins / sizeof ascii_twins[0])

void characters_init(void) {
    if (setlocale(LC_CTYPE, "C.UTF-8") == NULL)
        setlocale(LC_CTYPE, "en_US.UTF-8");
}

static character character_at(const char *text, size_t size) {
    if ((unsigned char)text[0] < 0x80)
        return (character){(unsigned char)text[0], 1};
    wchar_t code;
    mbstate_t state = {0};
    size_t length = mbrtowc(&code, text, size, &state);
    return length <= size ? (character){(wint_t)code, length} : (character){WEOF, 1};
}

size_t character_length(const char *text, size_t size) {
    return character_at(text, size).size;
}

bool characters_are_valid(const char *text, size_t size) {
    /* The C library is slow, so it is asked only about what strict UTF-8 refuses. */
    for (size_t at = text_utf8_prefix(text, size); at < size;) {
        character odd = character_at(text + at, size - at);
        if (odd.code == WEOF)
            return false;
        at += odd.size;
        at += text_utf8_prefix(text + at, size - at);
    }
    return true;
}

static bool is_word(wint_t code) {
    if (code < 0x80)
        return (code | 0x20) - 'a' < 26 || code - '0' < 10 || code == '_';
    return code != WEOF && iswalnum(code);
}

bool word_comes_before(const char *text, size_t size, size_t offset) {
    if (offset == 0)
        return false;
    size_t start = offset - 1;
    while (start > 0 && offset - start < LONGEST_CHARACTER && (text[start] & 0xC0) == 0x80)
        start--;
    character before = character_at(text + start, size - start);
    return start + before.size >= offset && is_word(before.code);
}

bool word_comes_after(const char *text, size_t size, size_t offset) {
    return offset < size && is_word(character_at(text + offset, size - offset).code);
}

bool case_varies_beyond_ascii(const char *text, size_t size) {
    for (size_t at = 0; at < size;) {
        character next = character_at(text + at, size - at);
        wint_t capital = towupper(next.code);
        wint_t small = towlower(next.code);
        bool has_small = small != next.code && towupper(small) == next.code;
        if (next.size > 1 && (capital != next.code || has_small))
            return true;
        at += next.size;
    }
    return false;
}

bool case_needs_mapping(const char *text, size_t size) {
    const char *end = text + size;
    for (size_t twin = 0; twin < TWIN_COUNT; twin++) {
        const char *bytes = ascii_twins[twin].bytes;
        for (const char *at = text; (at = memchr(at, bytes[0], (size_t)(end - at))) != NULL;)
            if (++at < end && *at == bytes[1])
                return true;
    }
    return false;
}

void case_map_to_ascii(const char *text, size_t size, byte_buffer *out, byte_buffer *shrunk) {
    out->size = shrunk->size = 0;
    if (!byte_buffer_reserve(out, size))
        return;
    for (size_t at = 0; at < size; at++) {
        char byte = text[at];
        for (size_t twin = 0; twin < TWIN_COUNT && at + 1 < size; twin++) {
            if (byte == ascii_twins[twin].bytes[0] && text[at + 1] == ascii_twins[twin].bytes[1]) {
                byte_buffer_append(shrunk, &out->size, sizeof out->size);
                byte = ascii_twins[twin].ascii;
                at++;
            }
        }
        out->data[out->size++] = byte;
    }
}

bool case_has_loner(const char *text, size_t size) {
    /* The theta symbol, the capital sharp s, and the signs for ohm, kelvin and angstrom. */
    static const char *const loners[] = {"\u03F4", "\u1E9E", "\u2126", "\u212A", "\u212B"};
    for (size_t at = 0; at < size; at++) {
        if ((unsigned char)text[at] < (unsigned char)loners[0][0])
            continue;
        for (size_t i = 0; i < sizeof loners / sizeof loners[0]; i++)
            if (text[at] == loners[i][0] && size - at >= strlen(loners[i]) &&
                memcmp(text + at, loners[i], strlen(loners[i])) == 0)
                return true;
    }
    return false;
}

bool case_agrees(const char *one, size_t one_size, const char *other, size_t other_size) {
    size_t in_one = 0, in_other = 0;
    while (in_one < one_size && in_other < other_size) {
        character left = character_at(one + in_one, one_size - in_one);
        character right = character_at(other + in_other, other_size - in_other);
        if (towupper(left.code) != towupper(right.code))
            return false;
        in_one += left.size;
        in_other += right.size;
    }
    return true;
}
