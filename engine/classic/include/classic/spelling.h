/* Case is ignored by spelling the text as the engine spells its keys, before a matcher sees it. */
#ifndef CLASSIC_SPELLING_H
#define CLASSIC_SPELLING_H

#include "common/buffer.h"
#include "trawl.h"

/* Appends the spelling of the text. With Unicode case it has as many
 * characters as the text, but they may be longer or shorter. */
bool classic_spell(const void *text, size_t size, trawl_case case_mode, byte_buffer *spelled);

/* The length of the character that a text begins with; 1 for a byte that is not UTF-8. */
size_t classic_character_size(const void *text, size_t size);

/* Where the character begins in `text` that holds this offset of its Unicode spelling. */
size_t classic_unspelled_offset(const void *text, size_t size, const byte_buffer *spelled,
                                size_t offset);

#endif
