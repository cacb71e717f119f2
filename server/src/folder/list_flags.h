/* FILE.flags, beside a pattern file: how to read that file, in the flags of the command. */
#ifndef SERVER_FOLDER_LIST_FLAGS_H
#define SERVER_FOLDER_LIST_FLAGS_H

#include "config/config.h"

#include <common/buffer.h>
#include <common/pattern_flags.h>

#define FLAGS_ENDING ".flags"

typedef struct list_flags {
    pattern_options reading;
    string_list exceptions;
    string_list exception_files;
    bool allow_empty;
    bool allow_shrink;
    byte_buffer words; /* that the strings above point into */
} list_flags;

/* For a file without flags of its own: what the --sets-* flags say. */
list_flags list_flags_default(const config *settings);

/* Applies a file of flags. White space separates words, quotes keep it in one, and a word that
 * begins with # starts a comment. */
bool list_flags_parse(list_flags *self, const char *text, size_t size, failure *why);

void list_flags_free(list_flags *self);

#endif
