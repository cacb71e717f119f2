/* The flags that give the patterns: -e, -f, --set, the exceptions, and how to read them. */
#ifndef COMMAND_PATTERN_ARGUMENTS_H
#define COMMAND_PATTERN_ARGUMENTS_H

#include "base/options.h"
#include "common/pattern_file.h"

/* Starts as {0}. */
typedef struct pattern_arguments {
    string_list sources;    /* pairs of "e" or "f" and its value, in the order given */
    string_list exceptions; /* likewise, of --except and --except-file */
    const char *set;
    pattern_options options;
} pattern_arguments;

/* Adds a pair to `sources` or `exceptions`: a file, if the option has that word in its name. */
option_setter pattern_source_add;

static inline bool pattern_source_is_file(const string_list *sources, size_t pair_start) {
    return sources->items[pair_start][0] == 'f';
}

#define PATTERN_OPTION_GROUPS(arguments)                                                           \
    pattern_source_group(arguments), pattern_set_group(arguments), pattern_meaning_group(arguments)

option_group pattern_source_group(pattern_arguments *arguments); /* -e and -f */
option_group pattern_set_group(pattern_arguments *arguments);    /* --set and the exceptions */
option_group pattern_meaning_group(pattern_arguments *arguments);
option_group pattern_file_option_group(pattern_arguments *arguments);
void pattern_arguments_free(pattern_arguments *arguments);

/* Complains and returns false if no patterns are given, or if the flags contradict each other. */
bool pattern_arguments_check(const pattern_arguments *arguments);

/* The value of --set if it is not the path of a compiled set, and so can only name a set on a
 * server. Otherwise NULL. */
const char *pattern_arguments_set_name(const pattern_arguments *arguments);

/* For how many paths of -f and --except-file `is_wanted` holds; "-" is standard input. */
size_t pattern_arguments_count_files(const pattern_arguments *arguments,
                                     bool (*is_wanted)(const char *path, const void *context),
                                     const void *context);

/* Checks the flags and reads the patterns, printing any warnings. Complains and returns NULL on
 * failure. */
trawl_list *pattern_arguments_read(const pattern_arguments *arguments);

#endif
