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

/* The two-byte escapes of JSON that give a set the same matches whether they are read or not. Most
 * in a log are a \n or a \" that no key holds, and leaving them saves copying the text. An escape
 * is idle if the entries for its second byte and for the byte after it share a bit. */
typedef struct tw_idle_escapes {
    uint8_t letters[256], next[256];
} tw_idle_escapes;

/* `matters` says which bytes a hit can hold, or be made from. */
void tw_find_idle_escapes(tw_idle_escapes *idle, const bool matters[256], bool has_one_byte_key);

#endif
