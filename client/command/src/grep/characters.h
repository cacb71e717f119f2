/* Characters as GNU grep sees them in a UTF-8 locale, which is as the C library does. */
#ifndef COMMAND_GREP_CHARACTERS_H
#define COMMAND_GREP_CHARACTERS_H

#include "common/buffer.h"

/* Switches the process to a UTF-8 locale. Call it before the rest, and before any thread starts. */
void characters_init(void);

bool characters_are_valid(const char *text, size_t size);

/* The length of the character that begins the text; 1 for a byte that begins none. */
size_t character_length(const char *text, size_t size);

/* Whether a letter, digit or underscore touches the offset from the left, or from the right. An
 * offset inside a character has that character on its left, and nothing on its right. */
bool word_comes_before(const char *text, size_t size, size_t offset);
bool word_comes_after(const char *text, size_t size, size_t offset);

/* Whether some character outside ASCII has another case. */
bool case_varies_beyond_ascii(const char *text, size_t size);

/* With -i, grep holds two characters equal when their capitals are. That differs from Unicode's
 * case folding, which the engine follows, in two ways.
 *
 * The capitals of the dotless i and the long s are ASCII. case_map_to_ascii turns them into i and
 * s. `shrunk` gets a size_t for each: its offset in `out`, where it is one byte shorter. */
bool case_needs_mapping(const char *text, size_t size);
void case_map_to_ascii(const char *text, size_t size, byte_buffer *out, byte_buffer *shrunk);

/* And five capitals, such as the Kelvin sign, are loners: no other character's capital. */
bool case_has_loner(const char *text, size_t size);
bool case_agrees(const char *one, size_t one_size, const char *other, size_t other_size);

#endif
