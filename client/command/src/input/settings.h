/* How the inputs of one run are read. All its readers share one of these. */
#ifndef COMMAND_INPUT_SETTINGS_H
#define COMMAND_INPUT_SETTINGS_H

#include <stdatomic.h>

#include "common/options.h"
#include "trawl.h"

/* Starts as {0}. */
typedef struct input_settings {
    bool raw; /* nothing is unpacked or converted unasked, and nothing is warned of */
    bool tar;
    const char *encoding;
    uint64_t max_expansion; /* as `ratio` in common/compression.h; its option has the default */
    bool for_rewrite;       /* archives are refused */
    const trawl_list *list; /* spares hints that cannot matter to it; NULL if it is not known */

    atomic_uint list_needs; /* found when first asked for */
    atomic_bool has_told_of_zlib;
} input_settings;

/* --raw, --tar and so on; the group's values are an input_settings. */
extern const option_spec input_reading_specs[];

bool input_settings_check(const input_settings *settings, failure *why);

/* Whether some pattern would be missed in text that is in a code page, or in UTF-16. */
bool input_list_needs_utf8(input_settings *settings);
bool input_list_needs_narrow_text(input_settings *settings);

#endif
