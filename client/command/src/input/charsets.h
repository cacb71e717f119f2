/* Inputs whose characters are not in UTF-8: telling that they are, and converting them. What is not
 * a character becomes U+FFFD, and is counted in `replaced`. */
#ifndef COMMAND_INPUT_CHARSETS_H
#define COMMAND_INPUT_CHARSETS_H

#include "common/byte_source.h"

/* UTF-16 or UTF-32. */
typedef struct wide_form {
    const char *name;
    magic mark;
    size_t unit_bytes;
    bool is_little_endian;
} wide_form;

/* Whether the bytes begin with a byte-order mark. With `is_all`, no more bytes follow them. */
verdict wide_form_of_mark(byte_range head, bool is_all, const wide_form **form);

/* Whether what follows a mark reads as text in that form, rather than as binary data. */
bool wide_form_is_plausible(const wide_form *form, byte_range head);

/* The form that text without a mark seems to be in, or NULL. */
const wide_form *wide_form_guess(byte_range head);

/* `below` begins with the form's mark, which is dropped. */
byte_source *wide_source_new(byte_source *below, const wide_form *form, uint64_t *replaced,
                             failure *why);

/* For any encoding that iconv knows. */
byte_source *converted_source_new(byte_source *below, const char *encoding, uint64_t *replaced,
                                  failure *why);

#endif
