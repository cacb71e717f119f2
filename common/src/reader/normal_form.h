/* Unicode's normal forms NFC and NFD, in linear time. */
#ifndef COMMON_NORMAL_FORM_H
#define COMMON_NORMAL_FORM_H

#include "common/pattern_options.h"
#include "reader/span.h"

/* Text that is not UTF-8 is appended as it is. */
void normal_form_append(byte_buffer *out, span text, pattern_normal_form form);

#endif
