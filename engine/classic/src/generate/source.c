#include "generate/source.h"

#include <ctype.h>

enum {
    QUOTED_BYTES = 60
};

void source_put(const c_source *source, const char *text) {
    for (; *text != '\0'; text++) {
        if (*text != '$' && *text != '@') {
            fputc(*text, source->out);
            continue;
        }
        for (const char *letter = source->prefix; *letter != '\0'; letter++)
            fputc(*text == '@' ? toupper((unsigned char)*letter) : *letter, source->out);
    }
}

/* The second byte of a pair that would end the comment, begin another or begin a trigraph. */
static bool completes_token(uint8_t previous, uint8_t byte) {
    return (previous == '*' && byte == '/') || (previous == '/' && byte == '*') ||
           (previous == '?' && byte == '?');
}

void source_put_quoted(const c_source *source, const void *bytes, size_t size) {
    const uint8_t *text = bytes;
    fputc('"', source->out);
    for (size_t at = 0; at < TW_MIN(size, QUOTED_BYTES); at++) {
        uint8_t byte = text[at];
        bool is_plain = byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' &&
                        !(at > 0 && completes_token(text[at - 1], byte));
        fprintf(source->out, is_plain ? "%c" : "\\x%02x", byte);
    }
    fputs(size > QUOTED_BYTES ? "\"..." : "\"", source->out);
}
