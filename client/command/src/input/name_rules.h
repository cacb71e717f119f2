/* --include, --exclude and --exclude-dir, which choose as those of GNU grep do. */
#ifndef COMMAND_INPUT_NAME_RULES_H
#define COMMAND_INPUT_NAME_RULES_H

#include "common/options.h"

/* Starts as {0}. */
typedef struct name_rules {
    string_list items; /* pairs: the name of the option, then its glob */
} name_rules;

/* For an option called include, exclude or exclude-dir. */
option_setter name_rules_add;

void name_rules_free(name_rules *rules);

/* `name` is what a folder lists, or else a whole operand. A glob fits an operand if it fits the
 * whole of it, or all that follows one of its slashes. */
bool name_rules_admit(const name_rules *rules, const char *name, bool is_folder);

#endif
