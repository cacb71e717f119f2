/* What a terminal can be asked to do. */
#ifndef COMMAND_TERMINAL_H
#define COMMAND_TERMINAL_H

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define COLOR_PATH "\033[35m"
#define COLOR_NUMBER "\033[32m"
#define COLOR_MATCH "\033[1;31m"
#define COLOR_LABEL "\033[36m"
#define COLOR_END "\033[0m"
#define ERASE_LINE "\r\033[K"

typedef enum color_choice {
    COLOR_CHOICE_AUTO,
    COLOR_CHOICE_ALWAYS,
    COLOR_CHOICE_NEVER
} color_choice;

static inline bool terminal_takes_escapes(int descriptor) {
    const char *kind = getenv("TERM");
    return isatty(descriptor) && (kind == NULL || strcmp(kind, "dumb") != 0);
}

#endif
