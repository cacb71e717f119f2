/* Unicode for the reference matcher, read from the standard's own data files. It shares nothing
 * with the engine, which uses utf8proc. */
#ifndef TRAWL_TESTS_UNICODE_H
#define TRAWL_TESTS_UNICODE_H

#include "support/buffer.h"

enum {
    CODE_SPACE = 0x110000
};

/* One character, or one invalid byte, whose code is then CODE_SPACE plus the byte. */
typedef struct character {
    uint32_t code;
    size_t size;
} character;

static inline bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code <= 0xdfff;
}

/* `size` must be at least 1. */
character read_character(const uint8_t *text, size_t size);
void put_character(buffer *out, uint32_t code);

/* The first call of any of these reads the data files, so make it before starting threads. */
const char *unicode_version(void);
uint32_t simple_fold(uint32_t code);
bool is_word_character(uint32_t code);

/* Steps round the characters that fold alike. */
uint32_t next_case_variant(uint32_t code);

#endif
