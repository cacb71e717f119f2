/* Finds the way through JSON text where jansson cannot: it keeps no positions, and refuses numbers
 * that do not fit a machine word. Nothing here checks that the text is valid. */
#ifndef COMMON_JSON_TEXT_H
#define COMMON_JSON_TEXT_H

#include "reader/span.h"

/* The size of the value that begins the text. */
size_t json_text_value_size(span text);

/* In a valid object, the offset just inside the array that is the value of the key; 0 if the key is
 * spelled with escapes. */
size_t json_text_array_offset(span object, const char *key);

/* Appends the value with each long integer in quotes, and any other number that is not whole as
 * 0.0. */
void json_text_append_tamed(byte_buffer *out, span value);

#endif
