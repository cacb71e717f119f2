/* Looks at a text while it is read, for signs that patterns could be in it and yet not match. */
#ifndef COMMAND_INPUT_WATCH_H
#define COMMAND_INPUT_WATCH_H

#include "input/signatures.h"

/* Follows the headers of a tar file that is read as its bytes. Starts as {0}. */
typedef struct tar_watch {
    uint64_t to_skip; /* before the next header */
    size_t held;
    uint8_t block[TAR_BLOCK_BYTES + SIGNATURE_BYTES]; /* a header, and the start of its member */
    bool is_over;
    bool hides_text; /* a member is compressed, or the like */
} tar_watch;

void tar_watch_add(tar_watch *watch, byte_range chunk);

/* The length of the start that has neither a NUL nor a byte beyond ASCII. */
size_t watch_plain_prefix(byte_range text);

/* Judges a text by the stretch that begins at its first byte beyond ASCII. Starts as {0}. */
typedef struct utf8_watch {
    size_t held;
    uint8_t sample[1024];
    bool is_binary; /* a NUL came first */
} utf8_watch;

void utf8_watch_add(utf8_watch *watch, byte_range chunk);

static inline bool utf8_watch_is_over(const utf8_watch *watch) {
    return watch->is_binary || watch->held == sizeof watch->sample;
}

typedef enum text_kind {
    TEXT_UNKNOWN, /* ASCII so far, or binary data */
    TEXT_UTF8,
    TEXT_CODE_PAGE
} text_kind;

text_kind utf8_watch_verdict(const utf8_watch *watch);

#endif
