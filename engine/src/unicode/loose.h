/* How loose case reads a character. docs/matching.md has the rules. */
#ifndef TRAWL_UNICODE_LOOSE_H
#define TRAWL_UNICODE_LOOSE_H

#include "base/bytes.h"

enum {
    TW_MAX_LOOSE_BYTES = 64 /* of one character's reading; U+FDFA has the longest, 33 */
};

/* Writes the reading as UTF-8 and returns its size: 0 for a character that is ignored, and one
 * space for white space. */
size_t tw_loose_read(uint32_t code, uint8_t reading[TW_MAX_LOOSE_BYTES]);

/* The first character from `code` on that is not read as itself; TW_CODE_END if there is none. */
uint32_t tw_next_loose(uint32_t code);

/* An ignored character that belongs to the one before it. */
bool tw_is_accent(uint32_t code);

/* Whether the character is read as beginning with a mark, such as an Indic vowel sign. */
bool tw_loose_is_mark(uint32_t code);

/* Reads a pattern, with one space for each run of white space; invalid bytes stay, and so does
 * an ignored character just after one.
 * Returns the size, which is all that it does if `reading` is NULL. */
size_t tw_loose_read_text(const uint8_t *text, size_t size, uint8_t *reading);

#endif
