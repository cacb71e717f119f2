/* Keeps users' bytes text in a terminal, a log or JSON. */
#ifndef COMMON_TEXT_H
#define COMMON_TEXT_H

#include "common/buffer.h"

#define UTF8_MARK "\xEF\xBB\xBF"

/* The length of the longest prefix that is valid UTF-8. */
size_t text_utf8_prefix(const void *data, size_t size);

static inline bool text_is_utf8(const void *data, size_t size) {
    return text_utf8_prefix(data, size) == size;
}

/* Appends the bytes as printable UTF-8 on one line. Backslash, tab, LF and CR become \\ \t \n \r;
 * other controls and bytes that are not UTF-8 become \xHH; characters that break a line, turn its
 * direction or cannot be seen become \u{HHHH}. */
void text_append_escaped(byte_buffer *out, const void *data, size_t size);

/* Appends a JSON string, quotes included. Returns false if it had to write U+FFFD for bytes that
 * are not UTF-8. */
bool text_append_json(byte_buffer *out, const void *data, size_t size);

/* The same escapes for a message, without allocating; what does not fit ends in "...":
 *
 *   printf("no set is called '%s'", text_show(name).text); */
typedef struct shown_text {
    char text[256];
} shown_text;

shown_text text_show_bytes(const void *data, size_t size);
shown_text text_show(const char *string);

#endif
