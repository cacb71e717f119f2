/* Finds what makes a pattern differ from the text that its author saw. */
#ifndef COMMON_SPELLING_H
#define COMMON_SPELLING_H

#include "reader/report.h"

/* Starts as {0}. A bit for each character below U+10000 that has been found to raise no doubt,
 * which spares a list in any script nearly all look-ups. */
typedef struct harmless_characters {
    uint8_t bits[0x10000 / 8];
} harmless_characters;

/* Doubts bytes that are not UTF-8, characters that cannot be seen, and decomposed accents. */
void spelling_check_characters(file_report *report, harmless_characters *harmless, span text,
                               trawl_case case_mode);

bool spelling_is_decomposed(harmless_characters *harmless, span text);

/* Doubts what other programs leave behind: rounded numbers and Markdown fences. */
void spelling_check_leftovers(file_report *report, span text);

/* A quick test that is true of all that spelling_check_leftovers doubts. */
static inline bool spelling_may_be_leftover(span text) {
    return text.size >= 3 && (text.data[0] == '`' || text.data[text.size - 3] == '+');
}

#endif
