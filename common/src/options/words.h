/* Lists of words such as "a|b|c". */
#ifndef COMMON_OPTIONS_WORDS_H
#define COMMON_OPTIONS_WORDS_H

#include <string.h>
#include <strings.h>

#define WORDS_FOR_ON "1|true|yes|on"
#define WORDS_FOR_OFF "0|false|no|off"

/* The position of `word`, in any case, or -1. */
static inline int position_in(const char *words, const char *word) {
    for (int position = 0;; position++) {
        size_t length = strcspn(words, "|");
        if (length == strlen(word) && strncasecmp(words, word, length) == 0)
            return position;
        if (!words[length])
            return -1;
        words += length + 1;
    }
}

#endif
