/* Either a text is read as its user meant, or a warning says why not and names the flag that would
 * do it. This gathers the evidence for one text, and words the warning. */
#ifndef COMMAND_INPUT_HINTS_H
#define COMMAND_INPUT_HINTS_H

#include "input/charsets.h"
#include "input/embedded.h"
#include "input/settings.h"
#include "input/watch.h"

typedef struct text_hints {
    /* The reader sets these. */
    const wide_form *mark_used;
    const wide_form *mark_doubted;
    bool uses_encoding; /* that of the settings */
    bool is_named_brotli;
    uint64_t replaced; /* sequences that were no character */

    signature format;
    const wide_form *guess;
    uint64_t watched; /* bytes */
    bool seems_utf8_already;
    bool watches_utf8;
    bool seems_iso_2022_jp;
    embedded_watch embedded;
    tar_watch tar;
    utf8_watch utf8;
    char message[400];
} text_hints;

/* `head` is the start of the text before any conversion, and `format` what that says it is. */
void hints_begin(text_hints *hints, byte_range head, const signature *format);

/* Takes the text that has been read, in order. */
void hints_watch(text_hints *hints, input_settings *settings, byte_range chunk);

/* Whether more of the text could still show that it is in a code page. */
static inline bool hints_want_more(const text_hints *hints) {
    return hints->watches_utf8 && !utf8_watch_is_over(&hints->utf8);
}

/* NULL if there is nothing to say. */
const char *hints_warning(text_hints *hints, input_settings *settings);

#endif
