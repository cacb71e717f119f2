#include "support/unicode.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    LINE_BYTES = 512
};

/* Zero in the first two means the character itself. */
static uint32_t folds[CODE_SPACE];
static uint32_t variants[CODE_SPACE];
static bool in_words[CODE_SPACE];
static char version[16];

static size_t encode(uint32_t code, uint8_t bytes[4]) {
    static const uint8_t leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t size = 1 + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    for (size_t at = size - 1; at; at--, code >>= 6)
        bytes[at] = 0x80 | (code & 0x3f);
    bytes[0] = (uint8_t)(leads[size] | code);
    return size;
}

/* Bytes are valid if they are what encoding their value gives. */
character read_character(const uint8_t *text, size_t size) {
    if (text[0] < 0x80)
        return (character){text[0], 1};
    size_t length = 2 + (text[0] >= 0xe0) + (text[0] >= 0xf0);
    uint32_t code = text[0] & (0x7fu >> length);
    for (size_t at = 1; at < smaller(length, size); at++)
        code = code << 6 | (text[at] & 0x3fu);
    uint8_t again[4];
    if (length <= size && code < CODE_SPACE && !is_surrogate(code) &&
        encode(code, again) == length && memcmp(again, text, length) == 0)
        return (character){code, length};
    return (character){CODE_SPACE + text[0], 1};
}

void put_character(buffer *out, uint32_t code) {
    uint8_t bytes[4] = {(uint8_t)(code - CODE_SPACE)};
    buffer_put(out, bytes, code < CODE_SPACE ? encode(code, bytes) : 1);
}

/* Such as "0041; C; 0061; # LATIN CAPITAL LETTER A". */
static void read_folding(const char *line) {
    if (!*version && sscanf(line, "# CaseFolding-%15[0-9.]", version) == 1)
        version[strlen(version) - 1] = 0; /* the dot of ".txt" */
    char *rest;
    uint32_t code = (uint32_t)strtoul(line, &rest, 16);
    if (strncmp(rest, "; C; ", 5) != 0 && strncmp(rest, "; S; ", 5) != 0)
        return;
    uint32_t folded = (uint32_t)strtoul(rest + 5, NULL, 16);
    folds[code] = folded;
    variants[code] = variants[folded] ? variants[folded] : folded;
    variants[folded] = code;
}

/* Such as "0041..005A    ; Lu # ...". */
static void read_category(const char *line) {
    char *rest;
    size_t first = strtoul(line, &rest, 16);
    if (rest == line)
        return;
    size_t last = *rest == '.' ? strtoul(rest + 2, &rest, 16) : first;
    const char *category = rest + strspn(rest, " ;");
    if (*category == 'L' || *category == 'M' || strncmp(category, "Nd", 2) == 0)
        memset(in_words + first, true, last - first + 1);
}

static void read_lines(const char *path, void (*read_line)(const char *)) {
    FILE *file = fopen(path, "r");
    if (!file) {
        fprintf(stderr, "cannot read %s: install the package unicode-data\n", path);
        exit(EXIT_FAILURE);
    }
    for (char line[LINE_BYTES]; fgets(line, sizeof line, file);)
        read_line(line);
    fclose(file);
}

const char *unicode_version(void) {
    if (!in_words['_']) {
        in_words['_'] = true;
        read_lines(UNICODE_DIR "/CaseFolding.txt", read_folding);
        read_lines(UNICODE_DIR "/extracted/DerivedGeneralCategory.txt", read_category);
    }
    return version;
}

static uint32_t look_up(const uint32_t *table, uint32_t code) {
    unicode_version();
    return code < CODE_SPACE && table[code] ? table[code] : code;
}

uint32_t simple_fold(uint32_t code) {
    return look_up(folds, code);
}

uint32_t next_case_variant(uint32_t code) {
    return look_up(variants, code);
}

bool is_word_character(uint32_t code) {
    unicode_version();
    return code < CODE_SPACE && in_words[code];
}
