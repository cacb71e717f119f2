/* What the first bytes of a file say about it. */
#ifndef COMMON_SIGNATURE_H
#define COMMON_SIGNATURE_H

#include "reader/report.h"

/* Also true of a set whose line ends a text-mode transfer has changed: the loader explains. */
bool signature_is_compiled_set(span head);

enum {
    SIGNATURE_HEAD_BYTES = 16 /* enough to know any compression */
};

/* Whether the first line is a compression's signature and no more, as in a list of such. */
bool signature_is_first_pattern(span head);

typedef struct byte_order_mark {
    span bytes;
    const char *encoding; /* NULL for UTF-8 */
} byte_order_mark;

/* NULL if there is none. */
const byte_order_mark *signature_find_mark(span head);

/* Fails for a workbook, an archive, unmarked UTF-16 or UTF-32, and the like. */
bool signature_check_is_text(file_report *report, span head);

#endif
