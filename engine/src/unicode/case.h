/* Unicode's simple case folding. */
#ifndef TRAWL_UNICODE_CASE_H
#define TRAWL_UNICODE_CASE_H

#include <stddef.h>
#include <stdint.h>

/* One character that stands for all those that simple case folding makes equal to `code`. */
uint32_t tw_fold(uint32_t code);

/* The first character from `code` on that tw_fold changes; TW_CODE_END if there is none. */
uint32_t tw_next_to_fold(uint32_t code);

/* Folds each character and keeps the bytes that are not UTF-8. Returns the folded size, which is
 * all that it does if `folded` is NULL. */
size_t tw_fold_text(const uint8_t *text, size_t size, uint8_t *folded);

#endif
