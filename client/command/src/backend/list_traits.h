/* What a list's patterns allow the command to do with the lines of a text. */
#ifndef COMMAND_LIST_TRAITS_H
#define COMMAND_LIST_TRAITS_H

#include <stdbool.h>

#include "common/pattern.h"

typedef struct list_traits {
    /* No match holds an LF, and none depends on another line. So lines can be scanned apart. */
    bool stays_in_lines;
    /* That, and a match depends only on the characters next to it. So the start of a line can be
     * scanned without its rest. */
    bool can_skim;
    bool has_boundaries;
} list_traits;

/* `list` is NULL if the patterns are not known. `decode` is that of the scan. */
list_traits list_traits_of(const trawl_list *list, uint64_t decode);

#endif
