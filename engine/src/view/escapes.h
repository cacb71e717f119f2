/* Reading one escape of JSON, a URL, HTML or a terminal. */
#ifndef TRAWL_VIEW_ESCAPES_H
#define TRAWL_VIEW_ESCAPES_H

#include "base/bytes.h"

enum {
    TW_MAX_ESCAPE_BYTES = 4096, /* a terminal's hyperlink holds a whole URL */
    TW_MAX_UNESCAPED_BYTES = 8,
    TW_NO_ESCAPE = 0,
    TW_ESCAPE_CUT_SHORT = -1
};

/* What an escape stands for. */
typedef struct tw_unescaped {
    size_t size;
    uint8_t bytes[TW_MAX_UNESCAPED_BYTES];
} tw_unescaped;

/* Each takes text that begins with its kind's first byte, and returns the length of the escape,
 * TW_NO_ESCAPE, or TW_ESCAPE_CUT_SHORT if the text is not `last` and more of it could change the
 * answer. No escape holds a line feed. */
typedef int tw_unescape(const uint8_t *text, size_t size, bool last, tw_unescaped *out);

tw_unescape tw_unescape_json, tw_unescape_url, tw_unescape_html, tw_unescape_ansi;

#endif
