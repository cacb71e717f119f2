/* Indicators that were made harmless to click on, such as hxxps://bad[.]example. */
#ifndef COMMON_REFANG_H
#define COMMON_REFANG_H

#include "reader/span.h"

/* Appends the text as it was before. */
void refang_append(byte_buffer *out, span text);

/* Whether the text seems defanged, and not to be code that happens to hold "(.)". */
bool refang_seems_needed(span text);

/* A quick test for many lines at once, which is true if refang_seems_needed is of any. */
bool refang_may_be_needed(span text);

#endif
